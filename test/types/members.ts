import { expectTypeOf } from 'expect-type';
import { backoff, Ensure, Report, Rescue, Retry } from 'rescata';

class NotFound extends Error {
  readonly id = '';
}
interface User {
  name: string;
}
declare const user: User;

export class Inference {
  @Rescue({
    in: NotFound,
    when: (error, call) => error.id === call.args[0],
    with(error, call) {
      expectTypeOf(this).toEqualTypeOf<Inference>();
      expectTypeOf(error).toEqualTypeOf<NotFound>();
      expectTypeOf(call.self).toEqualTypeOf<Inference>();
      expectTypeOf(call.args).toEqualTypeOf<Parameters<Inference['find']>>();
      expectTypeOf(call.thrown).toEqualTypeOf<unknown>();
      return null;
    },
    ensuring: (self) => expectTypeOf(self).toEqualTypeOf<Inference>(),
  })
  @Rescue((error) => {
    expectTypeOf(error).toEqualTypeOf<Error>();
    return Promise.resolve(user);
  })
  @Report((error, call) => {
    expectTypeOf(error).toEqualTypeOf<unknown>();
    expectTypeOf(call.self).toEqualTypeOf<Inference>();
  })
  @Report({ in: NotFound, with: (error) => expectTypeOf(error).toEqualTypeOf<NotFound>() })
  @Ensure(async (self, call) => {
    expectTypeOf(self).toEqualTypeOf<Inference>();
    expectTypeOf(call.args).toEqualTypeOf<Parameters<Inference['find']>>();
    expectTypeOf(call.outcome).toEqualTypeOf<'returned' | 'rescued' | 'threw'>();
  })
  @Retry({
    in: NotFound,
    delay: (error, call) => {
      expectTypeOf(error).toEqualTypeOf<NotFound>();
      return call.attempts;
    },
    signal: (call) => call.self.signal,
    before: async (error) => expectTypeOf(error).toEqualTypeOf<NotFound>(),
  })
  @Retry({ delay: backoff({ max: 10 }) })
  @Retry({ delay: 5, signal: AbortSignal.timeout(5) })
  @Retry()
  async find(id: string, deep?: boolean): Promise<User | null> {
    return deep ? { name: id } : null;
  }

  signal?: AbortSignal;

  @Rescue((_error, call) => {
    expectTypeOf(call.self).toEqualTypeOf<typeof Inference>();
    expectTypeOf(call.args).toEqualTypeOf<[number]>();
    return call.self.zero();
  })
  @Rescue('zero')
  static double(value: number): number {
    return value * 2;
  }

  static zero(): number {
    return 0;
  }

  @Rescue((_error, call) => call.self)
  chain(): this {
    return this;
  }

  @Rescue(() => {})
  @Rescue(() => [].length)
  nothing(): void {}

  @Rescue(() => {})
  @Rescue(async () => {})
  async nothingLater(): Promise<void> {}

  @Rescue(() => 'off')
  mode(): 'on' | 'off' {
    return 'on';
  }

  @Rescue(() => [1, 'one'])
  pair(): [number, string] {
    return [2, 'two'];
  }

  @Rescue(() => null)
  first<Item>(items: Item[]): Item | null {
    return items[0] ?? null;
  }

  parse(text: string): string;
  parse(text: number): number;
  @Rescue(() => 0)
  parse(text: string | number): string | number {
    return text;
  }

  @Rescue(() => 0)
  get size(): number {
    return 1;
  }

  @Rescue(() => 'done')
  @Ensure(() => {})
  *count(): Generator<number, string, boolean> {
    yield 1;
    return 'end';
  }

  @Rescue(async () => {})
  @Ensure(async () => {})
  async *countLater() {
    yield 1;
  }

  @Rescue(() => {})
  *each(): IterableIterator<number> {
    yield 1;
  }

  @Rescue(() => {})
  async *eachLater(): AsyncIterable<number> {
    yield 1;
  }

  @Rescue(() => [])
  list(): Iterable<number> {
    return [1];
  }

  @Rescue(async () => 1)
  @Retry({ delay: 1 })
  either(): number | Promise<number> {
    return 1;
  }

  @Rescue(() => 1)
  @Retry({ delay: 1 })
  untyped(): unknown {
    return 1;
  }
}

export class Box<Item> {
  constructor(readonly fallback: Item) {}

  @Rescue((_error, call) => call.self.fallback)
  @Rescue('spare')
  @Ensure('close')
  @Ensure(() => {})
  take(): Item {
    return this.fallback;
  }

  @Rescue((_error, call) => call.self.fallback)
  @Rescue(() => null)
  @Rescue('spare')
  @Retry({ delay: 1 })
  async takeLater(): Promise<Item | null> {
    return null;
  }

  spare(): Item {
    return this.fallback;
  }

  close(): void {}
}

const symbolic = Symbol();

export class Named {
  @Rescue('open')
  @Rescue('hidden')
  @Rescue('shielded')
  @Rescue(symbolic)
  @Rescue('field')
  @Rescue({ in: NotFound, with: 'specific', ensuring: 'hidden' })
  @Retry({ before: 'shielded' })
  @Report('open')
  @Ensure({ with: 'shielded', on: 'success' })
  read(): number {
    return 1;
  }

  open(_error: unknown): number {
    return this.hidden();
  }
  private hidden(): number {
    return 0;
  }
  protected shielded(): number {
    return 0;
  }
  [symbolic](): number {
    return 0;
  }
  field = (): number => 0;
  specific(error: NotFound): number {
    return error.id.length;
  }
}

export class Translating {
  @Rescue({ in: NotFound, as: RangeError })
  @Rescue({ in: NotFound, as: NotFound })
  @Rescue({ in: NotFound, as: (error, call) => new Error(error.id + call.args[0].toFixed()) })
  run(_times: number): void {}
}
