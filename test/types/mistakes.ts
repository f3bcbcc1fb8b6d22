// Each comment gives words that the first two lines of the compiler's error for the next line must hold.
import {
  backoff,
  Ensure,
  guard,
  matching,
  policy,
  Report,
  Rescue,
  Retry,
  type Call,
} from 'rescata';

class NotFound extends Error {
  readonly id = '';
}
declare class WithStatus extends Error {
  constructor(message: string, status: number);
}
declare const foreign: MethodDecorator;

export class Results {
  // @ts-expect-error '() => string' is not assignable
  @Rescue(() => String(1))
  // @ts-expect-error 'null' is not assignable
  @Rescue({ in: NotFound, with: () => null })
  // @ts-expect-error '() => Promise<number>' is not assignable
  @Rescue(async () => Number(1))
  // @ts-expect-error => NoPromiseInASyncMethod'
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

  // @ts-expect-error => NoPromiseInASyncMethod'
  @Rescue(async () => {})
  nothing(): void {}

  // @ts-expect-error '() => string' is not assignable
  @Rescue(() => String(1))
  // @ts-expect-error '() => Promise<string>' is not assignable
  @Rescue(async () => String(1))
  async countLater(): Promise<number> {
    return 1;
  }

  // @ts-expect-error '() => string' is not assignable
  @Rescue(() => String(1))
  static count(): number {
    return 1;
  }

  // @ts-expect-error '() => string' is not assignable
  @Rescue(() => String(1))
  get size(): number {
    return 1;
  }

  // @ts-expect-error '() => number[]' is not assignable
  @Rescue(() => [Number(1)])
  *each(): Generator<number, string> {
    yield 1;
    return '';
  }

  // @ts-expect-error '() => null' is not assignable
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
  // @ts-expect-error later is async, and a sync method cannot await it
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
  // @ts-expect-error NeedsWithOrAs
  @Rescue({ in: NotFound })
  // @ts-expect-error use either
  @Rescue({ with: () => {}, as: NotFound })
  // @ts-expect-error an error class belongs in
  @Rescue(NotFound)
  // @ts-expect-error an error class belongs in
  @Rescue({ with: NotFound })
  // @ts-expect-error this class does not take (message, { cause }): give `as` a function
  @Rescue({ in: NotFound, as: WithStatus })
  @Rescue({ in: NotFound, as: (error) => new WithStatus(error.message, 404) })
  // @ts-expect-error 'tries' does not exist
  @Retry({ tries: 3 })
  // @ts-expect-error only a rule on a class
  @Retry({ only: 'run' })
  // @ts-expect-error "always"
  @Ensure({ with: () => {}, on: 'always' })
  // @ts-expect-error Property 'id' does not exist
  @Rescue({ in: TypeError, with: (error) => error.id })
  run(): void {}

  // @ts-expect-error needs its parentheses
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

// @ts-expect-error 'StringConstructor' … => number'
guard(Math.abs, Rescue(String));
// @ts-expect-error RuleDecorator
policy(foreign);
// @ts-expect-error 'Promise<boolean>' is not assignable
matching(async () => true);

interface User {
  name: string;
}

export class Ordinary {
  // @ts-expect-error '() => string' … PromiseLike<User | null>
  @Rescue(() => String(1))
  // @ts-expect-error 'undefined' is not assignable … PromiseLike<User | null>
  @Rescue({ in: NotFound, with: () => undefined })
  // @ts-expect-error Type 'null' is not assignable
  @Rescue({ in: NotFound, with: null })
  // @ts-expect-error NeedsItsParentheses
  @Retry({ delay: backoff })
  // @ts-expect-error 'string' is not assignable to type 'number
  @Retry({ attempts: String(3) })
  // @ts-expect-error 'string' is not assignable to type 'boolean'
  @Retry({ until: (user) => String(user) })
  // @ts-expect-error 'boolean | undefined' is not assignable
  @Retry({ until: (user) => user?.name.startsWith('A') })
  // @ts-expect-error (user: Date) => boolean' is not assignable
  @Retry({ until: (user: Date) => user.getTime() > 0 })
  // @ts-expect-error [Date]
  @Retry({ attempts: (call: Call<unknown, [Date]>) => call.args[0].getDay() })
  // @ts-expect-error Property 'id' does not exist on type 'NotFound | User'
  @Retry({ in: NotFound, until: Boolean, delay: (reason) => reason!.id.length })
  // @ts-expect-error there is no method named toPublc
  @Rescue({ as: 'toPublc' })
  // @ts-expect-error the result of find do not fit
  @Rescue({ as: 'find' })
  // @ts-expect-error takes one argument
  @Rescue(NotFound, () => null)
  // @ts-expect-error 'wiht' does not exist
  @Rescue({ in: NotFound, wiht: () => null })
  // @ts-expect-error needs its parentheses
  @Retry
  // @ts-expect-error needs its parentheses
  @Ensure
  // @ts-expect-error needs its parentheses
  @Report
  // @ts-expect-error only a rule on a class
  @Report({ outermost: true, with: () => {} })
  async find(): Promise<User | null> {
    return null;
  }
}

// @ts-expect-error an async rescuer does not fit isAdmin
@Rescue({ outermost: true, with: async () => false })
// @ts-expect-error the rescuer's result does not fit find
@Rescue({ outermost: true, with: (_error) => false })
// @ts-expect-error the rescuer's result does not fit isAdmin
@Rescue({ outermost: true, with: 'nothing', except: 'find' })
// @ts-expect-error the rescuer's result does not fit count
@Rescue({ outermost: true, with: () => null, static: true })
// @ts-expect-error isAdmin is sync, and cannot await an async handler
@Ensure({ outermost: true, with: async () => {} })
// @ts-expect-error isAdmin is sync, and cannot await an async handler
@Retry({ outermost: true, before: 'find', only: ['isAdmin'] })
// @ts-expect-error isAdmin is sync, and cannot await an async handler
@Rescue({ outermost: true, as: RangeError, ensuring: 'find' })
export class Boundary {
  static count(): number {
    return 0;
  }
  async find(): Promise<User | null> {
    return null;
  }
  isAdmin(): boolean {
    return false;
  }
  protected nothing(): null {
    return null;
  }
}

const logged = Report((error, call: Call<{ log(error: unknown): void }>) => call.self.log(error));
const closing = Ensure((self: { close(): void }) => self.close());
// @ts-expect-error (error: NotFound) … error: Error
Rescue((error: NotFound) => error.id);

// @ts-expect-error needs a fitting member named log
@logged
export class Lacking {
  close = 1;
  // @ts-expect-error needs a fitting member named close
  @closing
  // @ts-expect-error needs a fitting member named log
  @policy(Retry(), logged)
  run(): void {}
}

const logging = Retry({ report: (_error, call: Call<{ log(): void }>) => call.self.log() });

export class Silent {
  // @ts-expect-error this rule needs a fitting member named log
  @logging
  // @ts-expect-error fail returns nothing: if it always throws, write `: never`
  @Rescue('fail')
  // @ts-expect-error the parameters or the result of fail do not fit
  @Ensure('fail')
  isAdmin(): boolean {
    return true;
  }

  fail(error: Error) {
    throw error;
  }
}

export class Exclusive {
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(async function* () {
    yield { a: 1, b: 2 };
  })
  async *withoutB(): AsyncGenerator<{ a: number; b?: undefined }, void> {}
}

// @ts-expect-error is not assignable
export const lostItsReturn = Retry({ until: (user: User) => void user.name });

// A right program that the manual lists as refused, and its cure.
const orNullOnGet = Rescue({ only: 'get', with: () => null });
export function guarded<Target extends { get(): Promise<null> }>(target: Target): Target {
  // @ts-expect-error is not assignable
  guard(target, Rescue({ only: 'get', with: () => null }));
  guard<{ get(): Promise<null> }>(target, orNullOnGet);
  return target;
}

export class GivingFunction {
  // @ts-expect-error is not assignable
  @Rescue(() => 'text')
  @Rescue(() => () => 'text')
  get format(): () => string {
    return () => '';
  }
}
