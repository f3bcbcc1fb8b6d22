// What a generator's rescuer may give, if the generator declares no return value.
import { Rescue } from 'rescata';

type Chunk = { text: string };
declare const chunks: AsyncIterable<Chunk>;
declare const numbers: AsyncIterable<number>;
declare const logger: AsyncIterable<number> & { log(error: unknown): typeof logger };

const apology = Rescue(() => 'Sorry');

export class Chat {
  @Rescue(() => [])
  @Rescue(() => chunks)
  @Rescue(async () => chunks)
  @Rescue((error) => logger.log(error))
  @Rescue((error) => console.error(error))
  @Rescue(() => true)
  async *right(): AsyncGenerator<Chunk, void> {}

  // @ts-expect-error a rescuer of this method must yield its values
  @Rescue(() => 'Sorry')
  // @ts-expect-error a rescuer of this method must yield its values
  @Rescue(() => [{ text: 'Sorry' }])
  // @ts-expect-error a rescuer of this method must yield its values
  @Rescue(async () => ({ text: 'Sorry' }))
  // @ts-expect-error a rescuer of this method must yield its values
  @apology
  // @ts-expect-error what the fallback yields does not fit this method
  @Rescue(() => numbers)
  async *wrong(): AsyncGenerator<Chunk> {}

  // @ts-expect-error an async fallback does not fit this method, which is sync
  @Rescue(() => chunks)
  *sync(): Generator<Chunk, void> {}

  @apology
  *flow(): Generator<Promise<string>, string> {
    yield Promise.resolve('');
    return '';
  }
}

// @ts-expect-error a rescuer of rows must yield its values
@Rescue(() => new Set([1]))
export class Table {
  *rows() {
    yield 1;
  }
}
