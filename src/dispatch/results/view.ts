import { isCallable } from '../../language/errors.js';
import { mirror } from '../../language/mirror.js';
import type { Method, Name } from '../../language/values.js';

export interface Viewed {
  /** The object behind the view at this moment. */
  readonly current: () => object;
  /** What to run in a method's place. */
  readonly forward: (name: Name, method: Method) => Method;
  /** Hears of each member that is read and found, or changed. */
  readonly onUse?: (name: Name) => void;
}

const views = new WeakSet<object>();

export function isView(object: object): boolean {
  return views.has(object);
}

/**
 * Stands in for an object. Methods, getters and setters run on the object itself, so `#private`
 * state and internal slots work. Where one of them gives the object, the view gives itself.
 */
export function viewOf({ current, forward, onUse = () => {} }: Viewed): object {
  const methods = new Map<Name, { readonly original: unknown; readonly shown: Method }>();
  const view = mirror({ current, show, onUse });
  views.add(view);

  function show(name: Name, value: unknown): unknown {
    if (value === current()) return view;
    const known = methods.get(name);
    if (known !== undefined && known.original === value) return known.shown;
    if (name === 'constructor' || !isCallable(value)) return value;

    const method = forward(name, value);
    const shown = new Proxy(value, {
      apply(_original, _this, args) {
        const result: unknown = Reflect.apply(method, current(), args);
        return result === current() ? view : result;
      },
    });
    methods.set(name, { original: value, shown });
    return shown;
  }

  return view;
}
