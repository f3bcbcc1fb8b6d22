// What compiles with `try` and `catch` compiles as a rule, and the mistake next to it is still found.
import { expectTypeOf } from 'expect-type';
import { applyRules, causedBy, lazy, matches, Report, Rescue, Retry, type Matcher } from 'rescata';
import { transient } from 'rescata/http';

declare function log(error: unknown): Promise<void>;
declare const cache: { get<Value>(key: string): Promise<Value> };
declare const flag: boolean;

class Generic<Data> extends Error {
  constructor(readonly data: Data) {
    super();
  }
}
class Defaulted<Code = number> extends Error {
  constructor(readonly code: Code) {
    super();
  }
}
class Sealed extends Error {
  readonly sealed = true;
  private constructor() {
    super();
  }
}
class Guarded<Data> extends Error {
  readonly guarded?: Data;
  protected constructor() {
    super();
  }
}
class Singleton {
  readonly id = 1;
  private constructor() {}
}

export class GenericClassesInArrays {
  @Retry({ in: [transient, Generic] })
  @Report({ unless: [Defaulted], with: () => {} })
  @Rescue({ in: [Generic], with: (error) => void expectTypeOf(error).toHaveProperty('data') })
  @Rescue({ in: causedBy([Defaulted, { code: 1 }]), with: (error) => void error.code })
  // @ts-expect-error Property 'data' does not exist
  @Rescue({ in: [Generic, Defaulted], with: (error) => void error.data })
  run(): void {}
}
matches(flag, [Generic, Defaulted]);
// @ts-expect-error wrap a predicate in matching()
matches(flag, [Generic, () => true]);

expectTypeOf(lazy(() => Sealed)).toEqualTypeOf<Matcher<Sealed>>();
expectTypeOf(lazy(() => (flag ? Sealed : undefined))).toEqualTypeOf<Matcher<Sealed>>();
export const guarded: Matcher<Guarded<unknown>> = lazy(() => Guarded);
export const explicit: Matcher<RangeError> = lazy<RangeErrorConstructor>(() => RangeError);
export const missing: Matcher = lazy(() => undefined);
export const wrapped: typeof lazy = (getClass) => lazy(getClass);
export const later = <Class extends new () => Error>(type: Class | undefined) => lazy(() => type);
expectTypeOf(later(RangeError)).toEqualTypeOf<Matcher<RangeError>>();
expectTypeOf<ReturnType<typeof lazy>>().toEqualTypeOf<Matcher<Error>>();
export const getter: Parameters<typeof lazy>[0] = () => RangeError;
export const gotten: (abstract new (...args: never) => Error) | undefined = getter();
// @ts-expect-error is not assignable
lazy(() => Singleton);
// @ts-expect-error is not assignable
lazy(() => log);
// @ts-expect-error is not assignable
lazy(() => Date);
// @ts-expect-error is not assignable
lazy(() => ({ prototype: new Error() }));

export class GivingFunctions<Item> {
  readonly id = 1;

  @Rescue(() => (count) => count.toFixed())
  // @ts-expect-error is not assignable
  @Rescue(() => 0)
  get format(): (count: number) => string {
    return String;
  }

  @Rescue((): ReturnType<typeof JSON.parse> => String)
  get settable(): (count: number) => string {
    return String;
  }
  set settable(_format) {}

  @Rescue((_error, { args }) => args[0])
  // @ts-expect-error is not assignable
  @Rescue(() => (item: Item) => item)
  same(item: Item): Item {
    return item;
  }
}

type Json = string | number | null | Json[] | { [key: string]: Json };

export class Generators {
  @Rescue((error) => log(error).then(() => 0))
  @Rescue((error) => Promise.reject(error))
  @Rescue({ in: RangeError, with: () => cache.get('key') })
  // @ts-expect-error is not assignable
  @Rescue((error) => log(error).then(() => 'none'))
  async *counting(): AsyncGenerator<string, number> {
    yield 'text';
    return 1;
  }

  @Rescue(async function* () {
    yield flag ? { a: 1 } : { b: 2 };
  })
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(async function* () {
    yield flag ? { a: 1 } : { b: 'two' };
  })
  async *records(): AsyncGenerator<Record<string, number>, void> {}

  @Rescue(async function* () {
    yield { list: [{ a: 1 }, { b: 2 }] };
    yield { text: '' };
  })
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(async function* () {
    yield { a: undefined as void };
  })
  async *json(): AsyncGenerator<Json, void> {}
}

@Rescue({ only: 'count', with: (error) => log(error).then(() => 0) })
@Rescue({ only: 'rows', with: (error) => log(error).then(() => 0) })
@Rescue({ only: ['count', 'state'], with: (error) => Promise.reject(error) })
@Rescue({ only: ['count', 'save'], with: async (error) => log(error).then(() => 0) })
@Rescue({ only: ['find', 'hidden'], with: (error) => log(error).then(() => null) })
@Rescue({ only: 'find', with: (_error, { self }) => cache.get(self.key) })
@Rescue({ only: 'state', with: (_error) => Promise.resolve('off') })
@Rescue({ only: 'state', with: async (_error) => Promise.resolve('off') })
@Rescue({ only: 'state', with: () => Promise.resolve('off') })
@Rescue({ only: 'save', with: (_error) => new Promise((resolve) => resolve()) })
@Rescue({ only: 'save', with: () => new Promise((resolve) => resolve()) })
@Rescue({ only: 'total', static: true, with: (error) => log(error).then(() => 0) })
// @ts-expect-error the rescuer's result does not fit count
@Rescue({ only: 'count', with: (error) => log(error).then(() => 'none') })
// @ts-expect-error the rescuer's result does not fit count
@Rescue({ only: ['count', 'find'], with: (error) => log(error).then(() => null) })
// @ts-expect-error the rescuer's result does not fit count
@Rescue({ only: 'count', with: (error) => log(error).then(() => {}) })
// @ts-expect-error an async rescuer does not fit size, which is sync
@Rescue({ only: 'size', with: (error) => log(error).then(() => 0) })
export abstract class Named {
  readonly key = 'key';
  declare static total: () => Promise<number>;
  abstract count(): Promise<number>;
  abstract rows(): AsyncGenerator<string, number>;
  abstract state(): Promise<'on' | 'off'>;
  abstract find(): Promise<string | null>;
  abstract save(): Promise<void>;
  abstract size(): number;
  protected abstract hidden(): Promise<Date | null>;
}
applyRules(Named, Rescue({ only: 'count', with: (error) => Promise.reject(error) }));

// A shared rule's call has no type to go by, which the manual lists. A class rule's has.
const untyped = Rescue(() => cache.get('key'));
const typed = Rescue(() => cache.get<number>('key'));

@Rescue({ only: 'count', outermost: true, with: (error): Promise<number> => Promise.reject(error) })
@Rescue({ only: 'count', with: () => log(null).then(() => 0) })
@Rescue({ only: 'count', with: (_error) => log(null).then(() => 0) })
@Rescue({ only: 'count', with: (): Promise<number> => log(null).then(() => 0) })
@Rescue({ only: 'count', with: (error: Error) => Promise.reject(error) })
@Rescue({ only: 'count', with: (error: Error): Promise<number> => Promise.reject(error) })
export abstract class StillRefused extends Named {
  // @ts-expect-error the rescuer's result does not fit this method
  @untyped
  @typed
  async cached(): Promise<number> {
    return 1;
  }

  @Rescue(async function* () {
    yield (count: number) => count.toFixed();
  })
  async *formats(): AsyncGenerator<(count: number) => string, void> {}
}
