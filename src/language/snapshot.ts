export interface Snapshot {
  /** Whether a property has been added or given another value. */
  isOutdated(): boolean;
  restore(): void;
}

/** An object's own properties, as they are now. */
export function snapshotOf(object: object): Snapshot {
  const before: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(object);
  const changed = (): PropertyKey[] =>
    Reflect.ownKeys(object).filter(
      (key) =>
        !Object.hasOwn(before, key) ||
        !Object.is(before[key]?.value, Reflect.getOwnPropertyDescriptor(object, key)?.value),
    );
  return {
    isOutdated: () => changed().length > 0,
    restore() {
      for (const key of changed()) {
        if (!Object.hasOwn(before, key)) Reflect.deleteProperty(object, key);
      }
      Object.defineProperties(object, before);
    },
  };
}
