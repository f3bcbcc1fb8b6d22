import { expectTypeOf } from 'expect-type';
import * as rescata from 'rescata';
import { Ensure, guard, Rescue, Retry, type Call, type RuleDecorator } from 'rescata';
import { retryAfter, transient } from 'rescata/http';

export class Chat {
  @Retry({ in: transient, delay: retryAfter() })
  @Rescue({
    in: transient,
    when: (_error, call) => !call.yielded,
    with: (_error, { self, args }) => self.backup(...args),
  })
  @Ensure((_self, call) => {
    expectTypeOf(call.yielded).toEqualTypeOf<number | undefined>();
  })
  async *answer(prompt: string): AsyncGenerator<string, void> {
    yield prompt;
  }

  async *backup(prompt: string): AsyncGenerator<string, void> {
    yield prompt;
  }
}

export const madeByHand: Call = { self: null, name: 'run', args: [], attempts: 1, thrown: null };

declare function words(): AsyncGenerator<string, void>;
declare function wordsThenCount(): AsyncGenerator<string, number>;
declare function wordsThenWord(): AsyncGenerator<string, string>;
declare function syncWords(): Generator<string, void>;
declare function syncWordsThenCount(): Generator<string, number>;
declare function numbers(): AsyncGenerator<number, void>;
declare function numbersThenCount(): AsyncGenerator<number, number>;
declare function syncNumbers(): Generator<number, void>;
declare function parse<Value>(text: string): Value;
declare function promisesOf<Item>(item: Item): () => Generator<Promise<Item>, void>;

type Part = { type: 'text'; text: string; span?: [start: number, side: 'left'] } | { type: 'end' };
type Json = string | number | null | Json[] | { [key: string]: Json };

export class Fitting {
  @Rescue(words)
  @Rescue(syncWords)
  @Rescue(wordsThenCount)
  @Rescue(async () => words())
  @Rescue('backup')
  @Rescue({ with: 'hidden' })
  @Rescue((error) => (error.message ? words() : undefined))
  @Rescue(async function* (error) {
    yield error.message;
  })
  @Rescue(async function* () {})
  @rescata.Rescue(words)
  async *plain(): AsyncGenerator<string, void> {}

  @Rescue((): unknown => 1)
  @Rescue(() => JSON.parse('1'))
  @Rescue(() => [1].push(1))
  @Rescue(async () => ({ isLogged: true }))
  @Rescue(async () => JSON.parse('1'))
  @Rescue(() => Promise.reject(new Error()))
  async *withIgnoredResult(): AsyncGenerator<string, void> {}

  @Rescue(wordsThenCount)
  @Rescue(syncWordsThenCount)
  @Rescue(async () => wordsThenCount())
  @Rescue((error) => (error.message ? wordsThenCount() : 0))
  @Rescue('backupThenCount')
  async *counting(): AsyncGenerator<string | null, number> {
    yield 'text';
    return 1;
  }

  @Retry()
  @Rescue(syncWordsThenCount)
  *sync(): Generator<string, number> {
    yield 'text';
    return 1;
  }

  @Rescue(function* () {
    yield 'a';
    return 'cut' as const;
  })
  *withLiterals(): Generator<'a' | 'b', 'whole' | 'cut'> {
    yield 'a';
    return 'whole';
  }

  @Rescue('backupOfParts')
  @Rescue(async function* () {
    yield { type: 'text', text: '', span: [0, 'left'] };
    yield { type: 'end' };
  })
  async *parts(): AsyncGenerator<Part> {}

  @Rescue(async function* () {
    yield { list: [1, null] };
  })
  async *recursive(): AsyncGenerator<Json> {}

  @Rescue(async function* () {
    yield { sides: new Set(['left']), next: () => 'right' };
  })
  async *withFunctions(): AsyncGenerator<{ sides: Set<'left'>; next: () => 'right' }, void> {}

  @Rescue(function* () {
    yield Promise.resolve('text');
  })
  async *awaitingEachValue(): AsyncGenerator<string, void> {}

  @Rescue(async function* () {
    yield { data: parse(''), list: [parse('')] };
  })
  async *typedByItsPlace(): AsyncGenerator<{ data: string; list: number[] }, void> {}

  @Rescue(function* () {
    yield Object.assign(() => {}, { id: 1 });
  })
  *fittingOnlyUnwidened(): Generator<{ id: number }, void> {}

  @Rescue(words)
  async *inferred() {
    yield String(1);
  }

  @Rescue(words)
  async *iterable(): AsyncIterable<string> {}

  @Rescue(words)
  async *untyped(): ReturnType<typeof JSON.parse> {}

  @Rescue(async () => JSON.parse('1'))
  *syncReturningAny(): Generator<string> {}

  @Rescue(words)
  async *generic<Item>(item: Item): AsyncGenerator<Item | string, void> {
    yield item;
  }

  async *backup() {
    yield 'text';
  }
  async *backupThenCount() {
    yield null;
    return 0;
  }
  async *backupOfParts() {
    yield { type: 'end' };
  }
  private async *hidden(): AsyncGenerator<string> {}
}

export class Generic<Item, Word extends string> {
  @Rescue('items')
  @Rescue((_error, { self }) => self.items())
  @Rescue((_error, { args }) => args[0])
  async *each(_item: Item): AsyncGenerator<Item, void> {}

  @Rescue('words')
  @Rescue((_error, { self }) => self.words())
  async *text(): AsyncGenerator<string, void> {}

  @Rescue('wordsThenItem')
  async *ending(item: Item): AsyncGenerator<Word, Item> {
    yield* this.words();
    return item;
  }

  async *items(): AsyncGenerator<Item, void> {}
  async *words(): AsyncGenerator<Word, void> {}
  declare wordsThenItem: () => AsyncGenerator<Word, Item>;
}

export class Misfitting {
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(numbers)
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(syncNumbers)
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(promisesOf(1))
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(async () => numbers())
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue({ in: RangeError, with: (_error, { self }) => self.backup() })
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue((error) => (error.message ? words() : numbers()))
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue('backup')
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue({ with: 'hidden' })
  async *returningVoid(): AsyncGenerator<string, void> {}

  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(numbers)
  async *returningAny(): AsyncGenerator<string> {}

  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(numbersThenCount)
  // @ts-expect-error is not assignable
  @Rescue(wordsThenWord)
  async *counting(): AsyncGenerator<string, number> {
    yield 'text';
    return 1;
  }

  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(async function* () {
    yield { type: 1 };
  })
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(async function* () {
    yield { text: parse('') };
  })
  async *parts(): AsyncGenerator<Part> {}

  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(async function* () {
    yield { next: 'right' };
  })
  async *withFunctions(): AsyncGenerator<{ next: () => 'right' }, void> {}

  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(numbers)
  async *iterable(): AsyncIterable<string> {}

  // @ts-expect-error an async fallback does not fit this method, which is sync
  @Rescue(words)
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(syncNumbers)
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(promisesOf('text'))
  // @ts-expect-error a sync method cannot wait
  @Retry({ delay: 1 })
  *sync(): Generator<string, void> {}

  // @ts-expect-error an async fallback does not fit this method, which is sync
  @Rescue(async () => syncWords())
  *syncReturningAny(): Generator<string> {}

  // @ts-expect-error is not assignable
  @Rescue(words)
  async notAGenerator(): Promise<string> {
    return '';
  }

  async *backup(): AsyncGenerator<number, void> {}
  private async *hidden(): AsyncGenerator<number, void> {}
}

export const orWords = Rescue(wordsThenCount);
export const orNumbers = Rescue(() => numbersThenCount());

@Retry({ only: ['counting'] })
@Rescue({ only: ['plain', 'counting'], with: wordsThenCount })
@Rescue({ only: ['plain', 'counting'], outermost: true, with: wordsThenCount })
// @ts-expect-error what the fallback yields does not fit plain
@Rescue({ only: ['plain'], with: numbers })
// @ts-expect-error what the fallback yields does not fit plain
@Rescue({ only: ['plain'], outermost: true, with: numbers })
export class Shared<Item> {
  @orWords
  // @ts-expect-error what the fallback yields does not fit this method
  @orNumbers
  async *plain(): AsyncGenerator<string, void> {}

  @orWords
  async *counting(): AsyncGenerator<string, number> {
    yield 'text';
    return 1;
  }

  @orWords
  async *generic(): AsyncGenerator<Item | string, void> {}
}

export const guarded = guard(words, Retry(), Rescue(syncWords), orWords);
// @ts-expect-error what the fallback yields does not fit this method
guard(words, Rescue(numbers));

export function translated<Item>(each: () => AsyncGenerator<Item, void>) {
  return guard(
    each,
    Rescue(() => each()),
  );
}

export function translating<Site extends unknown[]>(): RuleDecorator<Site> {
  return Rescue({ as: RangeError });
}
