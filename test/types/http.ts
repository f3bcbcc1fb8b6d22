import { expectTypeOf } from 'expect-type';
import { backoff, causedBy, Rescue, Retry, type RetryOptions } from 'rescata';
import { networkError, retryAfter, transient, wholeStream } from 'rescata/http';

export const patient: RetryOptions = { in: transient, delay: retryAfter({ otherwise: backoff() }) };
export const delay = retryAfter({
  otherwise: (_error, _call, failures) => failures * 100,
  max: undefined,
});

export class Rates {
  @Retry({ in: transient, delay: retryAfter(), within: 30_000 })
  @Retry({ in: causedBy(networkError), until: (rate) => rate > 0, delay })
  @Rescue({ in: transient, with: 'fromCache' })
  @Rescue({
    in: networkError,
    with: (error) => {
      expectTypeOf(error).toEqualTypeOf<Error>();
      return 0;
    },
  })
  // @ts-expect-error RetryAfterNeedsItsParentheses
  @Retry({ delay: retryAfter })
  async rate(currency: string): Promise<number> {
    return currency.length;
  }

  fromCache(error: Error): number {
    return error.message.length;
  }
}

// @ts-expect-error Type 'string' is not assignable
retryAfter({ max: '5' });
// @ts-expect-error BackoffNeedsItsParentheses
retryAfter({ otherwise: backoff });

declare function open(signal: AbortSignal): Promise<AsyncIterable<{ reason: string | null }>>;
declare const signal: AbortSignal | undefined;

expectTypeOf(
  wholeStream((given) => open(given), { signal, idle: 1000, isFinal: (chunk) => chunk.reason }),
).toEqualTypeOf<AsyncGenerator<{ reason: string | null }, void>>();
export const numbers: AsyncGenerator<number, void> = wholeStream(async function* () {
  yield 1;
});
// @ts-expect-error Property 'finish' does not exist
wholeStream(open, { isFinal: (chunk) => chunk.finish });
// @ts-expect-error is not assignable
wholeStream(async () => ['an', 'array']);
