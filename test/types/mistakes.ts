// Each comment gives words that the compiler's error for the next line must contain.
import { Ensure, guard, matching, policy, Report, Rescue, Retry } from 'rescata';

class NotFound extends Error {
  readonly id = '';
}
declare const foreign: MethodDecorator;

export class Results {
  // @ts-expect-error 'string' is not assignable
  @Rescue(() => String(1))
  // @ts-expect-error 'null' is not assignable
  @Rescue({ in: NotFound, with: () => null })
  // @ts-expect-error 'Promise<number>' is not assignable
  @Rescue(async () => Number(1))
  // @ts-expect-error a sync method cannot await
  @Ensure(async () => {})
  // @ts-expect-error not assignable to type 'NoPromiseInASyncMethod'
  @Rescue({ with: () => 0, ensuring: async () => {} })
  // @ts-expect-error not assignable to type 'NoPromiseInASyncMethod'
  @Retry({ before: async () => {} })
  // @ts-expect-error a sync method cannot wait
  @Retry({ delay: 100 })
  count(): number {
    return 1;
  }

  // @ts-expect-error not assignable to type 'NoPromiseInASyncMethod'
  @Rescue(async () => {})
  nothing(): void {}

  // @ts-expect-error 'string' is not assignable
  @Rescue(() => String(1))
  // @ts-expect-error 'Promise<string>' is not assignable
  @Rescue(async () => String(1))
  async countLater(): Promise<number> {
    return 1;
  }

  // @ts-expect-error 'string' is not assignable
  @Rescue(() => String(1))
  static count(): number {
    return 1;
  }

  // @ts-expect-error 'string' is not assignable
  @Rescue(() => String(1))
  get size(): number {
    return 1;
  }

  // @ts-expect-error 'number[]' is not assignable
  @Rescue(() => [Number(1)])
  *each(): Generator<number, string> {
    yield 1;
    return '';
  }

  // @ts-expect-error 'null' is not assignable
  @Rescue(() => null)
  chain(): this {
    return this;
  }
}

export class Names {
  // @ts-expect-error there is no method named recovr
  @Rescue('recovr')
  // @ts-expect-error there is no method named recovr
  @Rescue({ in: NotFound, with: 'recovr' })
  // @ts-expect-error there is no method named clos
  @Ensure('clos')
  // @ts-expect-error there is no method named clos
  @Rescue({ with: 'recover', ensuring: 'clos' })
  // @ts-expect-error there is no method named lg
  @Report('lg')
  // @ts-expect-error there is no method named refrsh
  @Retry({ before: 'refrsh' })
  // @ts-expect-error the result of text do not fit
  @Rescue('text')
  // @ts-expect-error the result of specific do not fit
  @Rescue({ in: TypeError, with: 'specific' })
  // @ts-expect-error the result of specific do not fit
  @Ensure('specific')
  // @ts-expect-error the result of later do not fit
  @Ensure('later')
  // @ts-expect-error the result of data do not fit
  @Rescue('data')
  run(): number {
    return 1;
  }

  data = 1;
  recover(): number {
    return 0;
  }
  text(): string {
    return '';
  }
  specific(error: NotFound): number {
    return error.id.length;
  }
  async later(): Promise<void> {}
}

export class Options {
  // @ts-expect-error use an error class, or a shape
  @Rescue({ in: 'NotFound', with: () => {} })
  // @ts-expect-error this class is no error class
  @Rescue({ in: [NotFound, Date], with: () => {} })
  // @ts-expect-error this class is no error class
  @Rescue({ in: Results, with: () => {} })
  // @ts-expect-error wrap a predicate in matching()
  @Rescue({ in: (error: unknown) => !!error, with: () => {} })
  // @ts-expect-error use lazy()
  @Rescue({ in: [NotFound, undefined], with: () => {} })
  // @ts-expect-error an empty array
  @Rescue({ in: [], with: () => {} })
  // @ts-expect-error an empty shape
  @Rescue({ unless: {}, with: () => {} })
  // @ts-expect-error 'with' is missing
  @Rescue({ in: NotFound })
  // @ts-expect-error use either
  @Rescue({ with: () => {}, as: NotFound })
  // @ts-expect-error an error class belongs in
  @Rescue(NotFound)
  // @ts-expect-error 'tries' does not exist
  @Retry({ tries: 3 })
  // @ts-expect-error only a rule on a class
  @Retry({ only: 'run' })
  // @ts-expect-error "always"
  @Ensure({ with: () => {}, on: 'always' })
  // @ts-expect-error Property 'id' does not exist
  @Rescue({ in: TypeError, with: (error) => error.id })
  run(): void {}

  // @ts-expect-error RuleDecorator
  @Rescue
  bare(): number {
    return 1;
  }
}

// @ts-expect-error there is no method named recovr
@Rescue('recovr')
// @ts-expect-error there is no method named recover
@Rescue({ with: 'recover', static: true })
export class Wide {
  recover(): void {}
}

// @ts-expect-error 'string' is not assignable
guard(Math.abs, Rescue(String));
// @ts-expect-error RuleDecorator
policy(foreign);
// @ts-expect-error 'Promise<boolean>' is not assignable
matching(async () => true);
