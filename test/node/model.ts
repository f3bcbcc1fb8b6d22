// The rules of docs/order.md as plain try/catch/finally, sharing no code with the library.
// A sync and an async call go the same way, so one sync interpreter predicts both.

class Broad extends Error {}
class Narrow extends Broad {}
class Apart extends Error {}
export const classes = { Error, Broad, Narrow, Apart };

export function make(kind, id) {
  if (kind === 'text') return `text ${id}`;
  if (kind === 'undefined') return undefined;
  if (kind === 'coded') return Object.assign(new Narrow(id), { code: 'E' });
  if (kind === 'wrapped') return new Apart(id, { cause: new Narrow(`inside ${id}`) });
  if (kind === 'aborted') return Object.assign(new Apart(id), { name: 'AbortError' });
  return new classes[kind](id);
}

export function show(thrown) {
  if (!(thrown instanceof Error)) return String(thrown);
  if (thrown.name === 'SuppressedError')
    return `suppressed(${show(thrown.error)} over ${show(thrown.suppressed)})`;
  return `${thrown.constructor.name}(${thrown.message}${thrown.cause === undefined ? '' : ` from ${show(thrown.cause)}`})`;
}

const summary = (thrown) => thrown?.message || String(thrown);

const suppressed = (error, earlier) =>
  Object.assign(new Error(`${summary(error)} (while handling: ${summary(earlier)})`), {
    name: 'SuppressedError',
    error,
    suppressed: earlier,
  });

/** Bodies, handlers and conditions all log themselves, then do what the next step of the script says. */
export function stageFor(script) {
  const log = [];
  let position = 0;
  return {
    log,
    act(who) {
      log.push(who);
      const kind = script[position++];
      if (kind && kind !== 'ok') throw make(kind, `e${position}`);
      return `result of ${who}`;
    },
  };
}

/** The matched error in an array, or an empty array. */
function find(matcher, thrown, rule) {
  if (matcher === 'anything') return [thrown];
  if (matcher === 'shape') return thrown?.code === 'E' ? [thrown] : [];
  if (matcher === 'causedBy') {
    for (let at = thrown; at instanceof Error; at = at.cause) if (at instanceof Narrow) return [at];
    return [];
  }
  if (rule.kind === 'Retry' && !rule.in && thrown?.name === 'AbortError') return [];
  return thrown instanceof classes[matcher.replace('lazy ', '')] ? [thrown] : [];
}

function covers(upper, lower) {
  if (upper.rule.when || upper.rule.unless) return false;
  const [broad, narrow] = [upper, lower].map(({ matcher }) => matcher.replace('lazy ', ''));
  if (broad === 'shape' || broad === 'causedBy') return false;
  if (broad === narrow) return Boolean(lower.rule.when || lower.rule.unless);
  return (
    broad === 'anything' ||
    (broad === 'Error' && narrow !== 'anything') ||
    (broad === 'Broad' && narrow === 'Narrow')
  );
}

function winner(rules, thrown) {
  const clauses = [];
  for (const rule of rules) {
    for (const matcher of rule.in ?? [rule.kind === 'Report' ? 'anything' : 'Error']) {
      const above = clauses.findIndex((upper) => covers(upper, { rule, matcher }));
      clauses.splice(above === -1 ? clauses.length : above, 0, { rule, matcher });
    }
  }
  for (const { rule, matcher } of clauses) {
    const found = find(matcher, thrown, rule);
    if (
      found.length &&
      rule.when !== 'no' &&
      !(rule.unless && find(rule.unless, thrown, {}).length)
    )
      return [rule, found[0]];
  }
  return [];
}

function runScope(rules, inside, stage, heard) {
  const all = (kind) => rules.filter((rule) => rule.kind === kind);
  const failures = new Map();
  let attempts = 0;
  let outcome = 'threw';
  let ending;
  try {
    try {
      for (;;) {
        try {
          attempts++;
          ending = { value: inside() };
          outcome = 'returned';
          break;
        } catch (thrown) {
          const [rule, error] = winner(all('Retry'), thrown);
          if (!rule) throw thrown;
          failures.set(rule, (failures.get(rule) ?? 0) + 1);
          if (failures.get(rule) >= rule.attempts) throw thrown;
          try {
            if (rule.before) stage.act(`before ${rule.id} ${show(error)} ${attempts}`);
          } catch (failure) {
            throw suppressed(failure, thrown);
          }
        }
      }
    } catch (thrown) {
      for (const report of all('Report')) {
        const [rule, error] = winner([report], thrown);
        const errors = heard.get(report) ?? [];
        if (!rule || (error instanceof Error && errors.includes(error))) continue;
        heard.set(report, [...errors, error]);
        stage.log.push(`report ${rule.id} ${show(error)} ${attempts}`);
      }
      const [rule, error] = winner(all('Rescue'), thrown);
      if (!rule) throw thrown;
      if (rule.as) throw new Broad(error?.message ?? error, { cause: thrown });
      ending = { value: stage.act(`rescue ${rule.id} ${show(error)} ${attempts}`) };
      outcome = 'rescued';
    }
  } catch (thrown) {
    ending = { thrown };
  } finally {
    for (const rule of all('Ensure')) {
      if (rule.on && (rule.on === 'success') !== (outcome === 'returned')) continue;
      try {
        stage.act(`ensure ${rule.id} ${outcome} ${attempts}`);
      } catch (failure) {
        ending = { thrown: 'thrown' in ending ? suppressed(failure, ending.thrown) : failure };
      }
    }
  }
  if ('thrown' in ending) throw ending.thrown;
  return ending.value;
}

/** Calls `run` on an instance of `tree[target]`. Each node names its parent by position. */
export function interpret({ tree, target, rescuable }, stage) {
  const heard = new Map();
  const line = [];
  for (let node = tree[target]; node; node = tree[node.parent]) line.push(node);
  const writers = line.filter((node) => node.method);
  const isAdopted = (node) => node.rules !== undefined || (rescuable && node === line[0]);
  // Class rules apply once, around the method as the nearest adopted class sees it.
  const seenFrom = line.findIndex(isAdopted);
  const covered =
    seenFrom === -1 ? undefined : writers.find((node) => line.indexOf(node) >= seenFrom);

  function call(position) {
    const node = writers[position];
    const body = () => {
      const own = stage.act(`body ${node.id}`);
      return node.method.callsSuper && writers[position + 1]
        ? `${own} + ${call(position + 1)}`
        : own;
    };
    let run = () => runScope(node.method.rules, body, stage, heard);
    if (node === covered) {
      for (const declarer of line.slice(seenFrom)) {
        const inherits = line.indexOf(declarer) < line.indexOf(node);
        const rules = (declarer.rules ?? []).filter(
          (rule) => rule.select !== 'except' && !(inherits && rule.select === 'own'),
        );
        const inside = run;
        run = () => runScope(rules, inside, stage, heard);
      }
    }
    return run();
  }
  return call(0);
}
