// What docs/streams.md says of generators, as plain try/catch/finally around `yield*`. It shares no
// code with the library. A sync and an async generator go the same way, so it predicts both.
import { show, winner } from './model.js';

/** `caller` has `had`, the number of values that it has been given, and `closedWith`, if it has. */
function* runScope(rules, inside, { stage, caller, hasGeneratorArgument }) {
  const all = (kind) => rules.filter((rule) => rule.kind === kind);
  const failures = new Map();
  let attempts = 0;
  const note = (what) => stage.log.push(`${what} ${attempts} ${caller.had}`);
  const tellEnd = (end) => failures.size > 0 && note(end);

  function* retrying() {
    for (;;) {
      attempts++;
      let hasFailed = false;
      try {
        return yield* inside();
      } catch (thrown) {
        hasFailed = true;
        const isRepeatable = caller.had === 0;
        const [rule] = isRepeatable ? winner(all('Retry'), thrown) : [];
        if (rule) failures.set(rule, (failures.get(rule) ?? 0) + 1);
        if (!rule || failures.get(rule) >= rule.attempts) {
          tellEnd(rule ? 'attempts' : isRepeatable ? 'unmatched' : 'stopped');
          throw thrown;
        }
        if (hasGeneratorArgument) {
          tellEnd('spent');
          throw thrown;
        }
        note('retried');
      } finally {
        if (!hasFailed) tellEnd('recovered');
      }
    }
  }

  function* rescuing(rule, error) {
    note(`rescue ${rule.id} ${show(error)}`);
    outcome = 'rescued';
    try {
      if (rule.gives === 'an array') return [rule.id];
      return caller.closedWith ?? (yield* stage.play(`fallback ${rule.id}`));
    } catch (thrown) {
      outcome = 'threw';
      throw thrown;
    } finally {
      if (outcome === 'rescued') note('rescued');
    }
  }

  let outcome = 'returned';
  try {
    return yield* retrying();
  } catch (thrown) {
    outcome = 'threw';
    for (const report of all('Report')) {
      if (winner([report], thrown)[0]) note(`report ${report.id} ${show(thrown)}`);
    }
    const [rule, error] = winner(all('Rescue'), thrown);
    if (!rule) throw thrown;
    return yield* rescuing(rule, error);
  } finally {
    for (const rule of all('Ensure')) {
      if (rule.on && outcome === 'returned') continue;
      note(`ensure ${rule.id} ${outcome}`);
    }
    if (outcome === 'threw') note('escaped');
  }
}

/** `scopes` has the method's own rules, then those of its class, then those of the parent. */
export function interpret({ scopes, hasGeneratorArgument }, stage, caller) {
  const world = { stage, caller, hasGeneratorArgument };
  const outermost = scopes.reduce(
    (inside, rules, depth) => {
      const covering = rules.filter((rule) => depth === 0 || rule.kind !== 'Retry' || rule.names);
      return covering.length === 0 ? inside : () => runScope(covering, inside, world);
    },
    () => stage.play('body'),
  );
  return outermost();
}
