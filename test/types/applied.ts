// A fallback that is not written on its method is checked where its rule is applied.
import { applyRules, Ensure, guard, policy, Report, Rescue, Retry, type SharedRule } from 'rescata';

type Result = { ok: true; value: number } | { ok: false; error: Error };

export const orEmpty = Rescue(() => []);
export const orNull = Rescue({ in: RangeError, with: () => null });
export const orNullLater = Rescue(async () => null);
export const orGuest = Rescue(() => 'guest');
export const orGuestLater = Rescue({ with: async (_error, _call) => 'guest' as const });
export const orFailure = Rescue((error) => ({ ok: false, error }));
export const orNested = Rescue(() => ({ roles: [{ name: 'guest', level: 1 }] }));
export const orPair = Rescue((error) => [error, null]);
export const orAnything = Rescue(() => JSON.parse('1'));
export const orUnknown = Rescue((): unknown => 1);
export const logged = Rescue((error) => console.error(error));
export const throwing = Rescue((error) => {
  throw error;
});
export const recovering = Rescue('recover');
export const translating = Rescue({ as: RangeError });
export const reporting = Report(console.error);
export const patient = Retry({ attempts: 5 });
export const closing = Ensure(() => {});
export const forgiving = policy(patient, policy(orNull, reporting));
export const vague: SharedRule<{ recover(): null }> = Rescue(function (this: { recover(): null }) {
  return this.recover();
});
export const annotated: SharedRule<unknown, string[]> = Rescue((): string[] => []);

const failure = { ok: false, error: new Error() };
const orWidenedLater = Rescue(async () => 'guest');
const orWidened = Rescue(() => failure);

export function orElse<Value>(value: Value) {
  return Rescue(() => value);
}

export function declared<const Value>(value: Value): SharedRule<unknown, Value> {
  return policy(reporting, orElse(value));
}

export const wider: SharedRule<unknown, string[] | null> = annotated;
// @ts-expect-error is not assignable
export const narrower: SharedRule<unknown, number[]> = annotated;

export class Members<Item> {
  @orEmpty @annotated list(): string[] {
    return [];
  }
  @orEmpty async listLater(): Promise<readonly Item[]> {
    return [];
  }
  @orEmpty each<Other>(other: Other): Other[] {
    return [other];
  }
  @orNull @forgiving @recovering find(): Item | null {
    return null;
  }
  @orNull @orNullLater async findLater<Other>(other: Other): Promise<Other | null> {
    return other;
  }
  @orNull static make(): string | null {
    return null;
  }
  @orNull private hidden(): string | null {
    return null;
  }
  @orNull get label(): string | null {
    return this.hidden();
  }
  @orNull *rows(): Generator<number, null> {
    yield 1;
    return null;
  }
  @orGuest @orElse('guest' as const) role(): 'guest' | 'admin' {
    return 'admin';
  }
  @orGuest @orGuestLater async roleLater(): Promise<'guest' | 'admin'> {
    return 'admin';
  }
  @orFailure parse(): Result {
    return { ok: true, value: 1 };
  }
  @orNested user(): { roles: { name: 'guest' | 'admin'; level: 1 | 2 }[] } {
    return { roles: [] };
  }
  @orPair pair(): [Error, null] | [null, number] {
    return [null, 1];
  }
  @orElse(0) @orAnything @throwing @translating @patient @closing size(): number {
    return 1;
  }
  @logged @orNull save(): void {}
  @logged async saveLater(): Promise<void> {}
  recover(): null {
    return null;
  }
}

export class Misfits<Item> {
  // @ts-expect-error the rescuer's result does not fit this method
  @orNull
  first(items: [Item]): Item {
    return items[0];
  }

  // @ts-expect-error the rescuer's result does not fit this method
  @orEmpty
  // @ts-expect-error the rescuer's result does not fit this method
  @forgiving
  // @ts-expect-error the rescuer's result does not fit this method
  @policy(Retry(), Rescue(() => []))
  // @ts-expect-error the rescuer's result does not fit this method
  @orElse(0)
  // @ts-expect-error the rescuer's result does not fit this method
  @annotated
  @vague
  // @ts-expect-error the rescuer's result does not fit this method
  @recovering
  // @ts-expect-error the rescuer's result does not fit this method
  @logged
  // @ts-expect-error the rescuer's result does not fit this method
  @orUnknown
  isAdmin(): boolean {
    return true;
  }

  // @ts-expect-error an async rescuer does not fit this method, which is sync
  @orNullLater
  find(): string | null {
    return null;
  }

  // @ts-expect-error the rescuer's result does not fit this method
  @orNull
  async count(): Promise<number> {
    return 1;
  }

  // @ts-expect-error a literal in it may need `as const`
  @orWidened
  parse(): Result {
    return { ok: true, value: 1 };
  }

  // @ts-expect-error a literal in it may need `as const`
  @orWidenedLater
  async role(): Promise<'guest' | 'admin'> {
    return 'admin';
  }

  recover(): null {
    return null;
  }
}

const isAdmin = (): boolean => true;
const find = async (id: string): Promise<string | null> => id;
guard(
  find,
  orNull,
  orNullLater,
  forgiving,
  Retry(),
  Rescue(() => null),
);
// @ts-expect-error the rescuer's result does not fit this method
guard(isAdmin, orEmpty);
// @ts-expect-error the rescuer's result does not fit this method
guard(isAdmin, patient, forgiving);

export function resilient<Client extends object>(client: Client): Client {
  return guard(client, Retry(), patient, reporting);
}
export function lenient<Value>(load: () => Promise<Value | null>) {
  return guard(load, patient, orNull);
}

const findingNull = Rescue({ only: ['find'], with: () => null });

@Rescue({ only: ['isAdmin'], with: () => false })
@Rescue({ only: ['find', 'role'], except: 'role', with: async () => null })
@Rescue({ only: 'role', with: (_error, _call) => 'guest' })
@Rescue({ only: 'find', with: 'recover' })
@Rescue({ only: 'make', static: true, with: () => 0 })
@Rescue({ only: /^is/, with: () => 'unchecked' })
@Retry({ only: /./ })
@Ensure({ only: 'find', with() {} })
@Report(console.error)
@Rescue({ as: RangeError })
@findingNull
@policy(reporting, translating, findingNull)
@policy()
export class Chosen {
  static make(): number {
    return 1;
  }
  isAdmin(): boolean {
    return true;
  }
  role(): 'guest' | 'admin' {
    return 'admin';
  }
  async find(): Promise<string | null> {
    return null;
  }
  private recover(): null {
    return null;
  }
}

// @ts-expect-error an async rescuer does not fit isAdmin, which is sync
@Rescue({ only: ['isAdmin'], with: async () => false })
// @ts-expect-error the rescuer's result does not fit find
@Rescue({ only: ['isAdmin', 'find', /^get/], with: () => false })
// @ts-expect-error the rescuer's result does not fit helper
@Rescue({ only: 'helper', with: () => false })
// @ts-expect-error the rescuer's result does not fit make
@Rescue({ only: 'make', static: true, with: () => false })
// @ts-expect-error the rescuer's result does not fit find
@findingNull
// @ts-expect-error the rescuer's result does not fit find
@policy(reporting, findingNull)
export class WronglyChosen {
  static make(): number {
    return 1;
  }
  isAdmin(): boolean {
    return true;
  }
  find(): string {
    return this.helper();
  }
  private helper(): string {
    return '';
  }
}

@Rescue(() => null)
@Rescue({ with: 'find', except: 'other' })
@Rescue({ outermost: true, with: () => null })
@Rescue({ as: RangeError, ensuring: () => {} })
@Retry()
@Retry({ inherited: false, outermost: true })
@Ensure(() => {})
@orNull
@patient
@policy(reporting, findingNull, closing)
export class Unchosen {
  find(): string | null {
    return null;
  }
}

applyRules(Chosen, findingNull, reporting, Retry({ only: 'find' }), Rescue({ as: RangeError }));
applyRules(Chosen, Retry());
// @ts-expect-error the rescuer's result does not fit isAdmin
applyRules(Chosen, reporting, forgiving);
// @ts-expect-error the rescuer's result does not fit find
applyRules(WronglyChosen, findingNull);

guard(
  new Chosen(),
  Retry(),
  Ensure(() => {}),
  findingNull,
);
// @ts-expect-error the rescuer's result does not fit isAdmin
guard(new Chosen(), orNull);
// @ts-expect-error the rescuer's result does not fit isAdmin
guard(new Chosen(), Rescue({ only: 'isAdmin', with: () => null }));

export class BranchForSymbol {
  // @ts-expect-error Property 'description' does not exist on type 'never'
  @Report((_error, { name }) => (typeof name === 'symbol' ? name.description : name))
  run(): void {}
}
