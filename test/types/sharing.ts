// Rules and options that are written apart from the methods they cover.
import { expectTypeOf } from 'expect-type';
import {
  applyRules,
  backoff,
  Ensure,
  guard,
  policy,
  Report,
  Rescue,
  Retry,
  type Call,
  type EnsureOptions,
  type ReportOptions,
  type RetryOptions,
  type RuleDecorator,
} from 'rescata';

interface Logger {
  error(error: unknown): void;
}
declare const logger: Logger;
declare const config: { attempts?: number; delay?: number; signal?: AbortSignal; name?: string };

export const logged = Report((error, call: Call<{ logger: Logger }>) => {
  expectTypeOf(error).toEqualTypeOf<unknown>();
  call.self.logger.error(error);
});
export const closing = Ensure((self: { close(): void }) => self.close());
export const withThis = Rescue({
  in: RangeError,
  with(this: { logger: Logger }, error, call) {
    expectTypeOf(error).toEqualTypeOf<RangeError>();
    this.logger.error(call.name);
  },
});
export const withArgs = Rescue((_error, call: Call<unknown, [id: string]>) => call.args[0].length);
export const configured = Retry({
  attempts: (call: Call<{ limit?: number }>) => call.self.limit ?? 1,
});
export const all = policy(logged, policy(closing, Retry()), withThis, configured);
export const inline = policy(
  Retry(),
  Report((error, call: Call<{ logger: Logger }>) => call.self.logger.error(error)),
);
export const widened: [RuleDecorator, MethodDecorator, ClassDecorator] = [all, all, all];

@all
@inline
export class Public {
  logger = logger;
  @all
  @withArgs
  close(): void {}
}

@all
export class Hidden<Item> {
  constructor(private readonly logger: Logger) {}
  @all
  @inline
  run(item: Item): void {
    this.logger.error(item);
  }
  protected close(): void {}
}

@logged
export class Statics {
  static logger = logger;
  @logged
  static run(): void {}
}

guard(new Public(), all);
applyRules(Public, all);

const patient: RetryOptions = { in: [TypeError, { code: /^E/ }], attempts: 5, delay: backoff() };
const quick: RetryOptions = { attempts: 2, when: (error, call) => error !== call.thrown };
const reporting: ReportOptions = { unless: RangeError, with: console.error };
const cleaning: EnsureOptions = { with: 'close', on: 'failure' };

@Retry({ ...patient, only: 'later' })
export class Configured {
  @Retry(patient)
  @Retry({ ...patient, in: RangeError, attempts: 9 })
  @Retry({ attempts: config.attempts, delay: config.delay, within: config.delay })
  @Retry({ signal: config.signal, before: config.name, until: undefined, when: undefined })
  @Retry({ delay: backoff({ initial: config.delay, max: config.delay }) })
  @Rescue({ with: () => {}, as: undefined, ensuring: undefined })
  @Ensure({ with: 'close', on: undefined, only: undefined })
  async later(): Promise<void> {}

  @Retry(quick)
  @Report(reporting)
  @Ensure(cleaning)
  now(): void {}

  close(): void {}
}
