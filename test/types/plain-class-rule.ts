// A class rule with no `only` is checked against every public method.
import { expectTypeOf } from 'expect-type';
import { Ensure, guard, policy, Report, Rescue, Retry, type RuleDecorator } from 'rescata';

declare function load<Value>(key: string): Promise<Value>;
declare function log(error: unknown): Promise<void>;

@Rescue(() => null)
@Rescue((error: Error) => Promise.reject(error))
@Rescue((error: Error) => log(error).then(() => null))
@Rescue(() => load('key'))
@Rescue({ except: 'role', with: () => Promise.resolve(['cached']) })
@Rescue({ only: 'role', with: () => Promise.resolve('guest') })
@Rescue({ except: /^ro/, with: () => 'unchecked' })
export class Users {
  async names(): Promise<string[] | null> {
    return null;
  }
  async role(): Promise<'guest' | 'admin' | null> {
    return null;
  }
  protected size(): number {
    return 1;
  }
}

// @ts-expect-error the rescuer's result does not fit count
@Rescue(() => null)
// @ts-expect-error the rescuer's result does not fit count
@Rescue((error: Error) => log(error).then(() => 'none'))
// @ts-expect-error an async rescuer does not fit isAdmin, which is sync
@Rescue({ except: 'count', with: async () => false })
// @ts-expect-error the rescuer's result does not fit count, as it returns nothing"
@Rescue({ except: 'isAdmin', with: (error) => console.error(error) })
// @ts-expect-error the rescuer's result does not fit make
@Rescue({ static: true, with: () => null })
@Retry()
@Ensure(() => {})
@Report(log)
@Rescue({ in: TypeError, as: RangeError })
export class Mixed {
  static make(): number {
    return 1;
  }
  isAdmin(): boolean {
    return true;
  }
  async count(): Promise<number> {
    return 1;
  }
}

const orEmpty = Rescue(() => []);
const listed = [Report(log), orEmpty, Retry()];
const unchecked: RuleDecorator = orEmpty;

// @ts-expect-error the rescuer's result does not fit
guard(new Mixed(), ...listed);

export class Lists {
  // @ts-expect-error the rescuer's result does not fit this method
  @policy(...listed)
  @unchecked
  isAdmin(): boolean {
    return true;
  }

  @policy(...listed)
  all(): string[] {
    return [];
  }
}

const cached = Rescue('fromCache');

@Rescue({ only: 'find', with: 'fromCache' })
@Rescue({ only: 'find', with: 'either' })
export class Generic {
  @cached
  find(): string {
    return '';
  }
  protected fromCache<Value>(_error: Error): Value {
    return JSON.parse('1');
  }
  protected either(error: Error): string;
  protected either(code: number): number;
  protected either(given: unknown): unknown {
    return given;
  }
}

type Order = { isPlaced: boolean };

@Retry({ only: ['place', 'rows'], until: (order) => expectTypeOf(order).toEqualTypeOf<Order>() })
@Retry({ only: 'place', until: (order: { isPlaced: boolean | null }) => order.isPlaced === true })
@Retry({ only: ['place', /^get/], until: (response: Response) => response.ok })
// @ts-expect-error Type '(response: Response) => boolean' is not assignable
@Retry({ only: 'place', until: (response: Response) => response.ok })
export class Orders {
  async place(): Promise<Order> {
    return { isPlaced: true };
  }
  *rows(): Generator<Order, void> {}
}
