import { FALLBACK } from './contenders.js';

class First extends Error {}
class Second extends Error {}
class Third extends Error {}
export const errors = [First, Second, Third];

// Made beforehand, so that capturing a stack does not hide the dispatch.
export const third = new Third();
const unmatched = new RangeError();

class Service {
  offset = 1;
  released = 0;
  release() {
    this.released++;
  }
}

const isRescued = (thrown) =>
  thrown instanceof First || thrown instanceof Second || thrown instanceof Third;

/** `plain` has the bare method for a contender to cover, and `byHand` has the try/catch in it. */
const sync = (thrown) => ({
  plain: class extends Service {
    run(input) {
      if (thrown) throw thrown;
      return input + this.offset;
    }
  },
  byHand: class extends Service {
    run(input) {
      try {
        if (thrown) throw thrown;
        return input + this.offset;
      } catch (error) {
        if (isRescued(error)) return FALLBACK;
        throw error;
      }
    }
  },
});

const async = (thrown) => ({
  plain: class extends Service {
    async run(input) {
      await input;
      if (thrown) throw thrown;
      return input + this.offset;
    }
  },
  byHand: class extends Service {
    async run(input) {
      try {
        await input;
        if (thrown) throw thrown;
        return input + this.offset;
      } catch (error) {
        if (isRescued(error)) return FALLBACK;
        throw error;
      }
    }
  },
});

class EnsureByHand extends Service {
  run(input) {
    try {
      return input + this.offset;
    } finally {
      this.release();
    }
  }
}

class FullByHand extends Service {
  async run(input) {
    try {
      for (let attempt = 1; ; attempt++) {
        try {
          await input;
          return input + this.offset;
        } catch (error) {
          if (attempt === 3) throw error;
        }
      }
    } catch (error) {
      if (error instanceof Third) return FALLBACK;
      throw error;
    } finally {
      this.release();
    }
  }
}

/** `use` names the contender's function and its argument; `target` is against the fastest peer. */
export const rows = {
  'sync, succeeds, 1 rule': { ...sync(), use: ['rescue', [Third]], target: 1.1, orWithin: 0.5 },
  'sync, succeeds, 1 rule, every method returns a number': {
    ...sync(),
    use: ['rescue', [Third]],
    onlyNumbers: true,
    target: 1.1,
    orWithin: 0.5,
  },
  'sync, succeeds, 3 rules': { ...sync(), use: ['rescue', errors], target: 0.25 },
  'sync, rescued by the third rule': { ...sync(third), use: ['rescue', errors], target: 0.5 },
  'async, succeeds, 1 rule': { ...async(), use: ['rescue', [Third]], target: 1.1 },
  'async, succeeds, 3 rules': { ...async(), use: ['rescue', errors], target: 0.65 },
  'async, rescued by the third rule': { ...async(third), use: ['rescue', errors], target: 0.5 },
  'async, succeeds, with retry, rescue and ensure': {
    ...async(),
    byHand: FullByHand,
    use: ['full', Third],
    target: 0.6,
  },
  'the same, with an object of five options': {
    ...async(),
    byHand: FullByHand,
    use: ['full', Third],
    withOptions: true,
    target: 1,
  },
  'sync, succeeds, class-wide rule': { ...sync(), use: ['classWide', Third] },
  'sync, succeeds, 3 class-wide rules': { ...sync(), use: ['classWide', errors] },
  'sync, succeeds, named ensurer': {
    ...sync(),
    byHand: EnsureByHand,
    use: ['ensure'],
    orWithin: 25,
  },
  'sync, unmatched by 3 rules': {
    ...sync(unmatched),
    use: ['rescue', errors],
    escapes: true,
    target: 1,
  },
};
