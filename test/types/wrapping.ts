// Code that builds on the decorators' own types.
import {
  Ensure,
  guard,
  policy,
  Report,
  Rescue,
  Retry,
  backoff,
  matching,
  type Call,
  type EnsureCall,
  type Matcher,
  type RuleDecorator,
} from 'rescata';

export function retrying(options: Parameters<typeof Retry>[0]): ReturnType<typeof Retry> {
  return Retry(options);
}

export function forwarding(...args: Parameters<typeof Retry>): RuleDecorator {
  return Retry(...args);
}

export function ensuring(ensurer: Parameters<typeof Ensure>[0]): RuleDecorator {
  return Ensure(ensurer);
}

export function orElse<Value>(value: Value): RuleDecorator {
  return Rescue({ in: RangeError, with: () => value });
}

export function handledBy<Handler extends (error: Error) => null>(handler: Handler) {
  return policy(Rescue({ with: handler }), Report({ in: Error, with: handler }));
}

export function all(...rules: RuleDecorator[]): ReturnType<typeof policy> {
  return policy(...rules, Retry());
}

export function named(name: string, only: string[], isStatic: boolean) {
  return policy(Ensure(name), Rescue({ with: name, only, static: isStatic }));
}

export function covered<Result>(action: () => Promise<Result>): () => Promise<Result> {
  return guard(action, Retry({ delay: backoff() }), Report(console.error));
}

const options = { attempts: 2, in: TypeError };
const frozen = { in: [TypeError], with: 'recover' } as const;
const makeDelay: typeof backoff = backoff;
export const isText: Matcher<string> = matching<string>((value): value is string => !!value);
const log = (_error: unknown, _call: Call): void => {};
const count = (_self: unknown, _call: EnsureCall): void => {};

@Rescue({ only: 'none', with: <Thrown>(_error: Thrown) => [] })
@Report(log)
export class Service<Item> {
  @Retry(options)
  @Retry({ ...options, delay: makeDelay() })
  @Retry(undefined)
  @Retry({})
  @Rescue(frozen)
  @Rescue(Math.random() < 1 ? 'recover' : 'other')
  @Rescue({ with: Math.random() < 1 ? 'recover' : () => null })
  @Report(log)
  @Ensure(count)
  @retrying({ attempts: 2 })
  @orElse(null)
  @handledBy(() => null)
  async find(): Promise<Item | null> {
    return null;
  }

  @Rescue(() => 0)
  optional?(): number {
    return 1;
  }

  recover(): null {
    return null;
  }
  other(): null {
    return null;
  }
}

export function reporting(
  options: Parameters<typeof Report>[0],
  only: string | RegExp[] | undefined,
) {
  return policy(Report(options), Report({ with: log, only }));
}
