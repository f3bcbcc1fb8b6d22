import { isCallable } from '../language/classes.js';
import { isFunction, read, type Method, type Name } from '../language/values.js';
import { mirror } from './mirror.js';
import { Replacements } from './spies.js';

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
  readonly view: object;
  readonly name: Name;
  readonly original: Method;
  readonly shown: Method;
}

/** Every stand-in of every view, by the function that was handed out. */
const standIns = new WeakMap<Method, StandIn>();

/** Through any number of views. */
function methodBehind(method: Method): Method {
  const standIn = standIns.get(method);
  return standIn === undefined ? method : methodBehind(standIn.original);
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
  const replacements = new Replacements();
  const view = mirror({ current, show, store, onUse });
  views.set(view, current);

  function show(name: Name, value: unknown): unknown {
    if (value === current()) return view;
    const known = byName.get(name);
    if (known !== undefined && known.original === value) return known.shown;
    if (name === 'constructor' || !isCallable(value)) return value;

    const standIn = standInFor(name, value);
    byName.set(name, standIn);
    standIns.set(standIn.shown, standIn);
    return standIn.shown;
  }

  /** A spy is restored by writing back what was read, which must not leave our rules on the object. */
  function store(name: Name, value: unknown): unknown {
    if (!isFunction(value)) return value;
    const standIn = standIns.get(value);
    if (standIn?.view === view && standIn.name === name) {
      byName.set(name, standIn);
      return standIn.original;
    }
    const replaced = byName.get(name)?.original;
    if (replaced !== undefined) replacements.note(value, methodBehind(replaced));
    return value;
  }

  function isFromSpy(self: unknown, name: Name, original: Method): boolean {
    if (self !== objectBehind(view)) return false;
    return replacements.isSpyOn(methodBehind(original), read(self, name));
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
    return { view, name, original, shown };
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
