import { expectTypeOf } from 'expect-type';
import { backoff, Retry, subscribe, type Call, type EventOf, type RetryOptions } from 'rescata';

subscribe('retryScheduled', (event) => {
  expectTypeOf(event).toEqualTypeOf<EventOf<'retryScheduled'>>();
  expectTypeOf([event.delay, event.maxAttempts]).toEqualTypeOf<number[]>();
  // @ts-expect-error Property 'elapsed' does not exist
  return event.elapsed;
});

subscribe(['recovered', 'gaveUp', 'rescued'], (event) => {
  expectTypeOf(event.type).toEqualTypeOf<'recovered' | 'gaveUp' | 'rescued'>();
  expectTypeOf(event.method).toEqualTypeOf<string>();
  if (event.type !== 'gaveUp') return;
  expectTypeOf(event.reason).toEqualTypeOf<
    'attempts' | 'within' | 'unmatched' | 'aborted' | 'spent' | 'stopped'
  >();
});

// @ts-expect-error "gaveup"
subscribe('gaveup', () => {});

// @ts-expect-error Expected 2 arguments
subscribe(() => {});

subscribe('retried', ({ error, result }) => [error, result]);

const growing = backoff();

export class Feed {
  patience = 1000;

  @Retry({ within: (call) => call.self.patience, delay: (_error, _call, failures) => failures * 2 })
  @Retry({ delay: (error, call, failures) => growing(error, call, failures) })
  // @ts-expect-error Expected 3 arguments
  @Retry({ delay: (error, call) => growing(error, call) })
  // @ts-expect-error Type '() => string' is not assignable
  @Retry({ within: () => 'soon' })
  async load(): Promise<void> {}
}

export const linear: RetryOptions = {
  delay: (_error: unknown, _call: Call, failures: number) => failures * 2,
  within: ({ attempts }) => attempts * 1000,
};
