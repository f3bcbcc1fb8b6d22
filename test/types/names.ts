import { expectTypeOf } from 'expect-type';
import { Ensure, guard, Report, Retry } from 'rescata';

const key = Symbol();

@Report((_error, call) => expectTypeOf(call.name).toEqualTypeOf<string | symbol>())
@Report({ only: ['run', /^get/], with: (_error, call) => `${call.name} failed` })
@Retry({ only: 'run', before: (_error, call) => `${call.name} failed` })
@Report({
  only: ['run', key],
  with: (_error, call) => expectTypeOf(call.name).toEqualTypeOf<string | symbol>(),
})
export class Names {
  @Report((_error, call) => `${call.name} failed`)
  @Ensure((_self, call) => void expectTypeOf(call.name).toEqualTypeOf<string>())
  run(): void {}

  @Report((_error, call) => `${call.name} failed`)
  static get size(): number {
    return 1;
  }

  @Report((_error, call) => expectTypeOf(call.name).toEqualTypeOf<string | symbol>())
  [key](): void {}
}

guard(
  Math.abs,
  Report((_error, call) => `${call.name} failed`),
);
