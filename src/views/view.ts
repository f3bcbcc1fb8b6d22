import { isCallable } from '../language/classes.js';
import { isGenerator } from '../language/functions.js';
import { isTestDouble } from '../language/test-doubles.js';
import { isFunction, read, type Method, type Name } from '../language/values.js';
import { mirror } from './mirror.js';

export interface Viewed {
  /** The object behind the view at this moment. */
  readonly current: () => object;
  /** What to run in a method's place. */
  readonly forward: (name: Name, method: Method) => Method;
  /** Hears of each member that is read and found, or changed. */
  readonly onUse?: (name: Name) => void;
}

/** A method of the object, and what the view hands out in its place. */
interface StandIn {
  readonly name: Name;
  readonly original: Method;
  readonly shown: Method;
}

const views = new WeakMap<object, Viewed['current']>();

export function isView(object: object): boolean {
  return views.has(object);
}

/** Through any number of views. */
function objectBehind(object: object): object {
  const current = views.get(object);
  return current === undefined ? object : objectBehind(current());
}

/**
 * Stands in for an object. Methods, getters and setters run on the object itself, so `#private`
 * state and internal slots work. Where one of them gives the object, the view gives itself.
 */
export function viewOf({ current, forward, onUse = () => {} }: Viewed): object {
  const byName = new Map<Name, StandIn>();
  const handedOut = new WeakMap<Method, StandIn>();
  /** For each spy, the method whose place it has taken. */
  const spiedOn = new WeakMap<Method, Method | undefined>();
  const view = mirror({ current, show, store, onUse });
  views.set(view, current);

  function show(name: Name, value: unknown): unknown {
    if (value === current()) return view;
    const known = byName.get(name);
    if (known !== undefined && known.original === value) return known.shown;
    if (name === 'constructor' || !isCallable(value)) return value;

    const standIn = standInFor(name, value);
    byName.set(name, standIn);
    handedOut.set(standIn.shown, standIn);
    return standIn.shown;
  }

  /** A spy is restored by writing back what was read, which must not leave our rules on the object. */
  function store(name: Name, value: unknown): unknown {
    if (!isFunction(value)) return value;
    const standIn = handedOut.get(value);
    if (standIn?.name === name) {
      byName.set(name, standIn);
      return standIn.original;
    }
    if (isTestDouble(value)) spiedOn.set(value, byName.get(name)?.original);
    return value;
  }

  /**
   * A spy calls straight on to the method, so the rules around it are enough. Any other wrapper may
   * call later or hide the result, and rules around a spy cannot tell that it gives a generator.
   */
  function isFromSpy(self: unknown, name: Name, original: Method): boolean {
    if (self !== objectBehind(view)) return false;
    const installed = read(self, name);
    return isFunction(installed) && spiedOn.get(installed) === original && !isGenerator(original);
  }

  function standInFor(name: Name, original: Method): StandIn {
    const method = forward(name, original);
    function call(self: unknown, args: unknown[]): unknown {
      const result: unknown = isFromSpy(self, name, original)
        ? Reflect.apply(original, self, args)
        : Reflect.apply(method, current(), args);
      return result === current() ? view : result;
    }
    const shown = isDisposer(name)
      ? heirOf(original, call)
      : new Proxy(original, { apply: (_original, self, args) => call(self, args) });
    return { name, original, shown };
  }

  return view;
}

/** Node 24's `using` refuses a disposer that is a proxy. */
function isDisposer(name: Name): boolean {
  return name === read(Symbol, 'dispose') || name === read(Symbol, 'asyncDispose');
}

/** A plain function that inherits all the properties of another. */
function heirOf(original: Method, call: (self: unknown, args: unknown[]) => unknown): Method {
  function heir(this: unknown, ...args: unknown[]): unknown {
    return call(this, args);
  }
  for (const key of ['name', 'length']) Reflect.deleteProperty(heir, key);
  Reflect.setPrototypeOf(heir, original);
  return heir;
}
