import { expectTypeOf } from 'expect-type';
import { Ensure, guard, policy, Report, Rescue, Retry } from 'rescata';
import { FollowObservables } from 'rescata/rxjs';
import { EMPTY, of, type Observable } from 'rxjs';

class Busy extends Error {
  readonly after = 0;
}
declare function log(error: unknown): void;

export class Logging {
  @Rescue((error) => {
    log(error);
  })
  @Rescue(async (error) => log(error))
  @Rescue('note')
  async later(): Promise<string | undefined> {
    return '';
  }

  @Rescue({ in: Busy, with: log })
  now(): string | undefined {
    return '';
  }

  note(): void {}
}

export class Polling {
  limit = 3;

  @Retry({
    in: Busy,
    delay: (reason) => {
      expectTypeOf(reason).toEqualTypeOf<Busy | Response>();
      return 1;
    },
    until: (response, call) => {
      expectTypeOf(response).toEqualTypeOf<Response>();
      expectTypeOf(call.args).toEqualTypeOf<[url: string]>();
      return response.ok;
    },
    before: (reason) => expectTypeOf(reason).toEqualTypeOf<Busy | Response>(),
    attempts: (call) => call.self.limit,
  })
  @Retry({ in: Busy, delay: (reason) => reason.after, before: 'afterError' })
  @Retry({ until: (response) => response.ok, before: 'afterEither' })
  @Rescue({ in: Busy, as: 'toPublic' })
  get(url: string): Promise<Response> {
    return fetch(url);
  }

  afterError(_error: Busy): void {}
  afterEither(_reason: Error | Response): void {}
  toPublic(error: Busy): Error {
    return error;
  }
}

guard(fetch, Retry({ until: (response) => response.ok }));
policy(Retry({ until: (result) => expectTypeOf(result).toEqualTypeOf<unknown>() as boolean }));

@FollowObservables()
export class Streams {
  @policy(FollowObservables(), Retry())
  @Retry({ delay: 5, before: async () => {} })
  @Rescue(() => of(1))
  @Rescue(() => EMPTY)
  @Rescue(async () => of(1))
  @Rescue(log)
  @Ensure(async () => {})
  watch(): Observable<number> {
    return of(1);
  }
}

@Rescue({ outermost: true, with: () => null, except: ['isAdmin', 'mode', 'close'] })
@Rescue({ outermost: true, with: async () => null, only: ['find'] })
@Rescue({ outermost: true, with: () => false, only: 'isAdmin', ensuring: 'close' })
@Rescue({
  outermost: true,
  with: (_error, call) => ({ is: call.args ? 'on' : 'off' }),
  only: 'mode',
})
@Rescue({ outermost: true, with: 'nothing', only: 'find' })
@Rescue({ outermost: true, with: 'secret', only: 'find' })
@Rescue({ outermost: true, with: async () => false, only: /^is/ })
@Rescue({ outermost: true, with: async () => false, except: ['find', /^x/] })
@Rescue({ outermost: true, with: () => 0, static: true })
@Rescue({ outermost: true, as: RangeError })
@Rescue({
  outermost: true,
  with(error): never {
    throw error;
  },
})
@Ensure({ outermost: true, with: 'close' })
@Ensure({ outermost: true, with: async () => {}, only: 'find' })
@Retry({ outermost: true, delay: 5, before: async () => {}, only: 'find' })
@Report({ outermost: true, with: async () => {} })
export class Boundary {
  size = 0;
  static count(): number {
    return 0;
  }
  async find(): Promise<string | null> {
    return this.secret();
  }
  isAdmin(): boolean {
    return false;
  }
  mode(): { is: 'on' | 'off' } {
    return { is: 'on' };
  }
  close(): void {}
  protected nothing(): null {
    return null;
  }
  private secret(): string {
    return '';
  }
}

@Ensure({ outermost: true, with: async () => {} })
export class Convertible {
  async run(): Promise<void> {}
  toJSON(): string {
    return '';
  }
}

policy(Rescue({ outermost: true, with: () => null }));
