import { isCallable } from '../language/classes.js';
import { isFunction, read, type Method, type Name } from '../language/values.js';
import { mirror } from './mirror.js';
import { Replacements } from './spies.js';

export interface Viewed {
  /** The object behind the view at this moment. */
  readonly current: () => object;
  /** What to run in a method's place. */
  readonly forward: (name: Name, method: Method) => Method;
  /**
   * What `forward` makes of a name. Names with the same meaning share one function for a method, as
   * libraries compare them.
   */
  readonly meaningOf: (name: Name, method: Method) => Name;
  /** Hears of each member that is read and found, or changed. */
  readonly onUse?: (name: Name) => void;
}

/** A method of the object, and what the view hands out in its place. */
interface StandIn {
  readonly view: object;
  /** Those under which it has been handed out. */
  readonly names: Set<Name>;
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
export function objectBehind(object: object): object {
  const current = views.get(object);
  return current === undefined ? object : objectBehind(current());
}

/**
 * Stands in for an object. Methods, getters and setters run on the object itself, so `#private`
 * state and internal slots work. Where one of them gives the object, the view gives itself.
 */
export function viewOf(viewed: Viewed): object {
  const { current, forward, meaningOf, onUse = () => {} } = viewed;
  const byName = new Map<Name, StandIn>();
  const byMethod = new WeakMap<Method, Map<Name, StandIn>>();
  const replacements = new Replacements();
  const view = mirror({ current, show, store, onUse });
  views.set(view, current);

  function show(name: Name, value: unknown): unknown {
    if (value === current()) return view;
    const known = byName.get(name);
    if (known !== undefined && known.original === value) return known.shown;
    if (name === 'constructor' || !isCallable(value)) return value;

    const standIn = standInFor(name, value);
    standIn.names.add(name);
    byName.set(name, standIn);
    return standIn.shown;
  }

  /** A spy is restored by writing back what was read, which must not leave our rules on the object. */
  function store(name: Name, value: unknown): unknown {
    if (!isFunction(value)) return value;
    const standIn = standIns.get(value);
    if (standIn?.view === view && belongsUnder(name, standIn)) {
      byName.set(name, standIn);
      return standIn.original;
    }
    const replaced = byName.get(name)?.original;
    if (replaced !== undefined) replacements.note(value, methodBehind(replaced));
    return value;
  }

  function belongsUnder(name: Name, standIn: StandIn): boolean {
    return standIn.names.has(name) || standIn === standInFor(name, standIn.original);
  }

  function isFromSpy(self: unknown, { names, original }: StandIn): boolean {
    if (self !== objectBehind(view)) return false;
    const method = methodBehind(original);
    return [...names].some((name) => replacements.isSpyOn(method, read(self, name)));
  }

  function standInFor(name: Name, original: Method): StandIn {
    const byMeaning = byMethod.get(original) ?? new Map<Name, StandIn>();
    const meaning = isDisposer(name) ? name : meaningOf(name, original);
    const standIn = byMeaning.get(meaning) ?? newStandIn(name, original);
    byMethod.set(original, byMeaning.set(meaning, standIn));
    return standIn;
  }

  function newStandIn(name: Name, original: Method): StandIn {
    const method = forward(name, original);
    function call(self: unknown, args: unknown[]): unknown {
      const result: unknown = isFromSpy(self, standIn)
        ? Reflect.apply(original, self, args)
        : Reflect.apply(method, current(), args);
      return result === current() ? view : result;
    }
    const shown = isDisposer(name)
      ? heirOf(original, call)
      : new Proxy(original, { apply: (_original, self, args) => call(self, args) });
    const standIn = { view, names: new Set([name]), original, shown };
    standIns.set(shown, standIn);
    return standIn;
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
