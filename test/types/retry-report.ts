import { expectTypeOf } from 'expect-type';
import { guard, Retry, type RetryOptions } from 'rescata';

export class Feed {
  protected readonly logger = console;

  @Retry({
    in: RangeError,
    report(error, call, { delay, maxAttempts }) {
      expectTypeOf(this).toEqualTypeOf<Feed>();
      expectTypeOf(error).toEqualTypeOf<RangeError>();
      expectTypeOf(call.args).toEqualTypeOf<[page: number]>();
      expectTypeOf(maxAttempts).toEqualTypeOf<number>();
      expectTypeOf(delay).toEqualTypeOf<number | undefined>();
      this.logger.warn(error);
    },
  })
  @Retry({
    in: RangeError,
    report: (failed) => expectTypeOf(failed).toEqualTypeOf<RangeError | string>(),
    until: (result) => result !== '',
  })
  async load(page: number): Promise<string> {
    return String(page);
  }

  @Retry({ report: async () => {} })
  // @ts-expect-error Type 'string' is not assignable
  @Retry({ report: 'count' })
  count(): number {
    return 1;
  }
}

@Retry({ only: 'load', report: (_error, call) => expectTypeOf(call.self).toEqualTypeOf<Store>() })
export class Store {
  load(): void {}
}

const options: RetryOptions = {
  report: (error, _call, { maxAttempts }) => expectTypeOf([error, maxAttempts]).toBeArray(),
};
export const parse = guard((text: string) => text.length, Retry({ ...options, in: SyntaxError }));
