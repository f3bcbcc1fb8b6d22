// What the page on types says is refused, with the cure of each, and what it says is not checked.
import { expectTypeOf } from 'expect-type';
import {
  Ensure,
  guard,
  policy,
  Rescue,
  Retry,
  subscribe,
  type Call,
  type EventOf,
  type EventType,
} from 'rescata';
import {
  retryAfter,
  wholeStream,
  type RetryAfterOptions,
  type WholeStreamOptions,
} from 'rescata/http';

interface Job {
  state?: { done: boolean };
}
declare const jobs: Job[];
declare const signal: AbortSignal | null;

class Failed extends Error {
  constructor(message: string, options?: { cause?: Error }) {
    super(message, options);
  }
}
class Accepted extends Error {
  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
  }
}

export class OnMethods {
  limit = 3;

  // @ts-expect-error is not assignable
  @Rescue(async (_error) => 'down')
  @Rescue(async (_error) => 'down' as const)
  async health(): Promise<'up' | 'down'> {
    return 'up';
  }

  @Retry({ until: (job) => job.state?.done === true })
  // @ts-expect-error 'unknown'
  @policy(Retry({ when: (_error, call) => call.args[0].length > 0 }))
  @policy(Retry({ when: (_error, call: Call<unknown, [string]>) => call.args[0].length > 0 }))
  // @ts-expect-error 'unknown'
  @policy(Ensure((self) => self.limit))
  @policy(Ensure((self: OnMethods) => self.limit))
  // @ts-expect-error this class does not take
  @Rescue({ as: Failed })
  @Rescue({ as: Accepted })
  async poll(_id: string): Promise<Job> {
    return {};
  }
}

// @ts-expect-error is not assignable
jobs.map(guard((job) => job.state, Retry()));
jobs.map(guard((job: Job) => job.state, Retry()));

// @ts-expect-error the parameters or the result of annotated do not fit
@Rescue({ only: 'find', with: 'annotated' })
@Rescue({ only: 'find', with: 'hidden' })
export abstract class Named {
  abstract find(id: string): Promise<Job | null>;
  abstract annotated(error: Error, call: Call<unknown, [string]>): null;
  protected abstract hidden(error: Error, call: Call<unknown, [string]>): null;
}

// Any fallback fits a method's own `T`, wherever the rule is written.
const orZero = Rescue(() => 0);
@Rescue({ only: 'get', with: () => 0 })
export class Generic {
  @Rescue(() => 0)
  @orZero
  @policy(orZero)
  async get<Value>(value: Value): Promise<Value> {
    return value;
  }
}

const orDown = <const Value>(value: Value) => Rescue(() => value);
const orWidened = <Value>(value: Value) => Rescue(() => value);
export class Factories {
  // @ts-expect-error does not fit this method
  @orWidened('down')
  @orDown('down')
  health(): 'up' | 'down' {
    return 'up';
  }
}

// A policy for a class is made by a function, which keeps the check only if it keeps the names.
const checked = <const Names extends readonly string[]>(only: Names) =>
  policy(Retry({ only }), Rescue({ only, with: () => null }));
const unchecked = (only: string[]) => policy(Retry({ only }), Rescue({ only, with: () => null }));

@checked(['find'])
// @ts-expect-error does not fit count
@checked(['count'])
@unchecked(['count'])
export abstract class Policies {
  abstract find(): Promise<Job | null>;
  abstract count(): Promise<number>;
}

export class Injected {
  private readonly untyped: any; // eslint-disable-line @typescript-eslint/no-explicit-any -- the refused form
  private readonly typed = (): null => null;

  // @ts-expect-error there is no method named untyped
  @Rescue('untyped')
  @Rescue('typed')
  find(): null {
    return null;
  }
}

// A wrapper can name what these take.
export const listen = <Type extends EventType>(
  type: Type,
  listener: (event: EventOf<Type>) => void,
) => subscribe(type, listener);
export const patiently = (options: RetryAfterOptions) => retryAfter(options);
export const whole = <Item>(open: () => AsyncIterable<Item>, options: WholeStreamOptions<Item>) =>
  wholeStream(open, { ...options, signal: signal ?? undefined });
expectTypeOf<Parameters<typeof retryAfter>[0]>().toEqualTypeOf<RetryAfterOptions | undefined>();

// The compiler takes an inherited method, and a field that holds a function, for the class's own.
class Emitter {
  listenerCount(): number {
    return 0;
  }
}
// @ts-expect-error does not fit listenerCount
@Rescue({ inherited: false, except: 'format', with: () => null })
// @ts-expect-error does not fit format
@Rescue({ except: 'listenerCount', with: () => null })
@Rescue({ only: 'find', with: () => null })
export class Feed extends Emitter {
  format = (): string => '';
  find(): Job | null {
    return null;
  }
}
