import { expectTypeOf } from 'expect-type';
import {
  applyRules,
  Ensure,
  explain,
  guard,
  policy,
  Report,
  Rescuable,
  Rescue,
  Retry,
  type RuleDecorator,
} from 'rescata';

@Rescue((error, call) => {
  expectTypeOf(error).toEqualTypeOf<Error>();
  expectTypeOf(call.self).toEqualTypeOf<Service>();
  expectTypeOf(call.args).toEqualTypeOf<readonly unknown[]>();
})
@Rescue({ with: 'recover', only: ['find', /^get/], except: 'save', inherited: false })
@Rescue({ with: 'make', static: true })
@Rescue({
  static: true,
  with: (_error, call) => expectTypeOf(call.self).toEqualTypeOf<typeof Service>(),
})
@Ensure(async (self) => expectTypeOf(self).toEqualTypeOf<Service>())
@Ensure({ with: 'close', only: 'find' })
@Retry({ delay: 10 })
@Report({ with: 'recover', except: /^_/ })
export class Service {
  static make(): void {}
  find(): void {}
  recover(): void {}
  private close(): void {}
}

const shared = policy(
  Rescue((_error, call) => {
    expectTypeOf(call.self).toEqualTypeOf<unknown>();
    expectTypeOf(call.args).toEqualTypeOf<readonly unknown[]>();
  }),
  Ensure('anyName'),
  policy(Retry({ delay: 1, only: 'run' })),
);
// @ts-expect-error does not satisfy
expectTypeOf(shared).toEqualTypeOf<RuleDecorator>();
const stored = Rescue({ in: TypeError, with: () => null });

// @ts-expect-error the rescuer's result does not fit run
@shared
@stored
@policy()
export abstract class Job {
  // @ts-expect-error the rescuer's result does not fit
  @shared
  @stored
  run(): null {
    return null;
  }
}

declare function compose(
  ...decorators: (ClassDecorator | MethodDecorator | PropertyDecorator)[]
): void;
compose(
  shared,
  Retry({ delay: 1 }),
  Rescue('anyName'),
  Rescue((_error, call) => expectTypeOf(call.self).toEqualTypeOf<unknown>()),
);
export const forMethods: MethodDecorator[] = [
  Rescue('anyName'),
  Rescue(() => null),
  Retry({ delay: 1 }),
  shared,
];
export const forClasses: ClassDecorator[] = [
  policy(Rescue('anyName')),
  Retry({ only: 'run' }),
  shared,
];

class Base {
  constructor(readonly port: number) {}
}
@Rescue('recover')
class Root extends Rescuable(Base) {
  recover(): void {}
}
class Bare extends Rescuable() {}
expectTypeOf(new Root(1).port).toEqualTypeOf<number>();
expectTypeOf(new Bare()).toEqualTypeOf<Bare>();

const length = (text: string): number => text.length;
const guarded = guard(
  length,
  Rescue((_error, call) => {
    expectTypeOf(call.args).toEqualTypeOf<[text: string]>();
    return 0;
  }),
  // @ts-expect-error the rescuer's result does not fit
  shared,
  stored,
);
expectTypeOf(guarded).toEqualTypeOf<typeof length>();

const view = guard(
  new Base(1),
  Report({ only: 'x', with: (_error, call) => expectTypeOf(call.self).toEqualTypeOf<Base>() }),
);
expectTypeOf(view).toEqualTypeOf<Base>();

const undo = applyRules(
  Base,
  Ensure((self) => expectTypeOf(self).toEqualTypeOf<Base>()),
  shared,
);
expectTypeOf(undo).toEqualTypeOf<() => void>();
expectTypeOf(explain(Job, 'run')).toEqualTypeOf<string>();
