import { expectTypeOf } from 'expect-type';
import { Ensure, Rescue } from 'rescata';

export class Service {
  @Rescue((_error, call) => {
    expectTypeOf(call.self).toEqualTypeOf<Service>();
    expectTypeOf(call.args).toEqualTypeOf<[id: string]>();
    return 0;
  })
  // @ts-expect-error '() => string' is not assignable
  @Rescue(() => String(1))
  // @ts-expect-error there is no method named clos
  @Ensure('clos')
  #load(id: string): number {
    return id.length;
  }

  @Rescue((_error, call) => {
    expectTypeOf(call.self).toEqualTypeOf<Service>();
    expectTypeOf(call.args).toEqualTypeOf<[id: string]>();
    return 0;
  })
  // @ts-expect-error '() => string' is not assignable
  @Rescue(() => String(1))
  load = async (id: string): Promise<number> => this.#load(id);

  @Rescue((_error, call) => expectTypeOf(call.args).toEqualTypeOf<[size: number]>())
  set size(size: number) {
    this.#load(size.toFixed());
  }
}
