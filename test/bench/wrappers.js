// Rules that have work to do in a call that succeeds, each beside a hand-written wrapper for that job.
import { AsyncLocalStorage } from 'node:async_hooks';

const storage = new AsyncLocalStorage();
const { signal } = new AbortController();

// They keep what they are given, or the engine would not build the `call` at all.
const note = (self, call) => void (self.latest = call);
const noteAgain = (self, call) => void (self.previous = call);
const fallback = () => -1;

const callOf = (self, args, thrown, outcome) => ({
  self,
  name: 'run',
  args,
  attempts: 1,
  thrown,
  outcome,
});

const syncEnsuring = (...ensurers) =>
  function (run) {
    return function (...args) {
      let thrown;
      let outcome = 'returned';
      try {
        return run.apply(this, args);
      } catch (error) {
        [thrown, outcome] = [error, 'threw'];
        throw error;
      } finally {
        for (const ensurer of ensurers) ensurer(this, callOf(this, args, thrown, outcome));
      }
    };
  };

const asyncEnsuring = (run) =>
  async function (...args) {
    let thrown;
    let outcome = 'returned';
    try {
      return await run.apply(this, args);
    } catch (error) {
      [thrown, outcome] = [error, 'threw'];
      throw error;
    } finally {
      note(this, callOf(this, args, thrown, outcome));
    }
  };

const retrying = (run) =>
  async function (...args) {
    for (let attempt = 1; ; attempt++) {
      signal.throwIfAborted();
      try {
        return await run.apply(this, args);
      } catch (error) {
        if (attempt === 3) throw error;
      }
    }
  };

/** The storage tells the calls that the ensurer makes, so that they do not run it again. */
const ensuringForClass = (run) =>
  async function (...args) {
    if (storage.getStore() === this) return run.apply(this, args);
    try {
      return await run.apply(this, args);
    } finally {
      storage.run(this, () => this.release());
    }
  };

const rescuingOutermost = (run) =>
  function (...args) {
    if (storage.getStore() === this) return run.apply(this, args);
    return storage.run(this, () => run.apply(this, args)).catch(fallback);
  };

/** `rules` takes the library. `goal` is the ratio to the hand-written wrapper on Node 24. */
export const wrappers = {
  'sync, a function ensurer': {
    byHand: syncEnsuring(note),
    rules: ({ Ensure }) => [Ensure(note)],
    goal: 3,
  },
  'sync, two function ensurers': {
    byHand: syncEnsuring(note, noteAgain),
    rules: ({ Ensure }) => [Ensure(note), Ensure(noteAgain)],
    goal: 3,
  },
  'async, a function ensurer': {
    byHand: asyncEnsuring,
    rules: ({ Ensure }) => [Ensure(note)],
    goal: 1.5,
  },
  'async, `@Retry` with a `signal`': {
    byHand: retrying,
    rules: ({ Retry }) => [Retry({ signal })],
    goal: 2,
  },
  'async, a class-wide ensurer': {
    byHand: ensuringForClass,
    rules: ({ Ensure }) => [Ensure({ only: 'run', with: 'release' })],
    isClassWide: true,
    goal: 2,
  },
  'async, `outermost`': {
    byHand: rescuingOutermost,
    rules: ({ Rescue }) => [Rescue({ only: 'run', outermost: true, with: fallback })],
    isClassWide: true,
    goal: 2,
  },
};
