// The rules of docs/rules.md as plain try/catch/finally, sharing no code with the library.
// A sync and an async call go the same way, so one sync interpreter predicts both.

class Broad extends Error {}
class Narrow extends Broad {}
class Apart extends Error {}
export const classes = { Error, Broad, Narrow, Apart };

export const HOUR = 3_600_000;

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

/**
 * Bodies and handlers all log themselves, then do what the next step of the script says: return,
 * throw, or call a method. For that they give `call(name, isOnOtherInstance)`.
 */
export function stageFor(script) {
  const log = [];
  const reused = new Narrow('reused');
  let position = 0;
  return {
    log,
    act(who, call) {
      log.push(who);
      const step = script[position++] ?? 'ok';
      if (step === 'ok') return `result of ${who}`;
      if (step.startsWith('call')) return call(step.split(' ')[1], step.endsWith('elsewhere'));
      throw step === 'reused' ? reused : make(step, `e${position}`);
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

export function winner(rules, thrown) {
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

/**
 * Whether a class rule covers a call. `around` lists the handlers and covered calls that are under
 * way, innermost first, and the first that belongs to the rule and the receiver decides.
 */
function isCovered(rule, { self, name }, around) {
  const nearest = around.find((entry) => entry.self === self && entry.rules.includes(rule));
  if (!nearest) return true;
  if (nearest.isHandler) return rule.kind === 'Rescue' && nearest.name === name;
  return !rule.outermost;
}

function runScope(rules, inside, { self, name, isClassWide, writtenOn }, world) {
  const all = (kind) => rules.filter((rule) => rule.kind === kind);
  const act = (rule, who) =>
    world.within({ self, name, rules: [rule], isHandler: true }, () => world.act(who, self));

  // What a rule reports or gives up on is known to every attempt that is under way.
  const scope = { self, method: name, rules, known: [], giveUps: new Map() };
  const isKnown = (rule, error) =>
    scope.known.some((entry) => entry.rule === rule && entry.error === error);
  function makeKnown(rule, error) {
    const isPrimitive = (value) => !(value instanceof Error);
    for (const outer of world.around.filter((entry) => entry.known)) {
      // Of the primitives, only a rule's last is remembered.
      const isReplaced = (entry) => entry.rule === rule && [error, entry.error].every(isPrimitive);
      outer.known = [...outer.known.filter((entry) => !isReplaced(entry)), { rule, error }];
    }
  }

  // Each scope of this method that is under way learns where the rule stands that gave up.
  function makeGivenUp(outcome, place) {
    for (const outer of world.around) {
      if (outer.self !== self || outer.method !== name) continue;
      const isKept = ([other]) => outcome instanceof Error || other instanceof Error;
      outer.giveUps = new Map([...[...outer.giveUps].filter(isKept), [outcome, place]]);
    }
  }
  const placeOfGiveUp = (outcome) => scope.giveUps.get(outcome) ?? writtenOn;

  const failures = new Map();
  let attempts = 0;
  // Exactly one end is told of a call in which a Retry rule has taken a failure.
  let isRetrying = false;
  const tellEnd = (end) => isRetrying && world.log.push(`${end} in ${name} ${attempts}`);
  let outcome = 'threw';
  let ending;
  let lastThrown;
  world.around.unshift(scope);
  try {
    try {
      for (;;) {
        try {
          attempts++;
          scope.known = [];
          scope.giveUps = new Map();
          ending = { value: inside() };
          outcome = 'returned';
          tellEnd('recovered');
          break;
        } catch (thrown) {
          const [rule, error] = winner(all('Retry'), thrown);
          if (!rule) {
            tellEnd('unmatched');
            throw thrown;
          }
          failures.set(rule, (failures.get(rule) ?? 0) + 1);
          const isOfNestedCall =
            (isClassWide && (error instanceof Error || world.isSync) && isKnown(rule, error)) ||
            (!rule.before && placeOfGiveUp(thrown) !== writtenOn);
          isRetrying ||= !isOfNestedCall;
          const maxAttempts = () => Math.min(rule.attempts, world.cap);
          const isSpent = () => failures.get(rule) >= maxAttempts();
          if (!isOfNestedCall) {
            const waits = rule.delays && !world.isSync && world.comingCap !== undefined;
            const delay = isSpent() ? undefined : waits ? HOUR : 0;
            if (rule.reports) {
              world.log.push(
                `attempt ${rule.id} ${show(error)} ${attempts} ${delay} ${maxAttempts()}`,
              );
            }
            if (delay > 0) world.cap = world.comingCap;
          }
          if (isOfNestedCall || isSpent()) {
            tellEnd(isOfNestedCall ? 'stopped' : 'attempts');
            makeKnown(rule, error);
            makeGivenUp(thrown, placeOfGiveUp(thrown));
            throw thrown;
          }
          try {
            if (rule.before) act(rule, `before ${rule.id} ${show(error)} ${attempts}`);
          } catch (failure) {
            const both = suppressed(failure, thrown);
            makeKnown(rule, both);
            makeGivenUp(both, writtenOn);
            tellEnd('stopped');
            throw both;
          }
        }
      }
    } catch (thrown) {
      lastThrown = thrown;
      for (const report of all('Report')) {
        const [rule, error] = winner([report], thrown);
        if (!rule || (error instanceof Error && isKnown(rule, error))) continue;
        makeKnown(rule, error);
        world.log.push(`report ${rule.id} ${show(error)} ${attempts}`);
      }
      const [rule, error] = winner(all('Rescue'), thrown);
      if (!rule) throw thrown;
      if (rule.as) throw new Broad(error?.message ?? error, { cause: thrown });
      ending = { value: act(rule, `rescue ${rule.id} ${show(error)} ${attempts}`) };
      outcome = 'rescued';
    }
  } catch (thrown) {
    ending = { thrown };
  } finally {
    for (const rule of all('Ensure')) {
      if (rule.on && (rule.on === 'success') !== (outcome === 'returned')) continue;
      try {
        act(rule, `ensure ${rule.id} ${outcome} ${attempts}`);
      } catch (failure) {
        ending = { thrown: 'thrown' in ending ? suppressed(failure, ending.thrown) : failure };
      }
    }
    const content = 'thrown' in ending ? ending.thrown : ending.value;
    const isChanged = 'thrown' in ending ? content !== lastThrown : outcome === 'rescued';
    if (isChanged && scope.giveUps.has(lastThrown)) makeGivenUp(content, placeOfGiveUp(lastThrown));
    world.around.shift();
  }
  if ('thrown' in ending) throw ending.thrown;
  return ending.value;
}

/**
 * Calls `run` on an instance of `tree[target]`. Each node names its parent by position, and the
 * root has a second method, `aid`, with no rules of its own. If there is a `cap` on the attempts,
 * some rules wait, and it is added during the first wait.
 */
export function interpret({ tree, target, rescuable, flavour, cap }, stage) {
  const world = {
    cap: Infinity,
    comingCap: cap,
    log: stage.log,
    isSync: flavour === 'sync',
    around: [],
    act: (who, self) => stage.act(who, (name, elsewhere) => call(elsewhere ? {} : self, name)),
    within(entry, action) {
      world.around.unshift(entry);
      try {
        return action();
      } finally {
        world.around.shift();
      }
    },
  };
  const line = [];
  for (let node = tree[target]; node; node = tree[node.parent]) line.push(node);
  const isAdopted = (node) => node.rules !== undefined || (rescuable && node === line[0]);
  // Class rules apply once, around the method as the nearest adopted class sees it.
  const seenFrom = line.findIndex(isAdopted);

  function call(self, name, position = 0) {
    const writers = name === 'run' ? line.filter((node) => node.method) : [tree[0]];
    const covered =
      seenFrom === -1 ? undefined : writers.find((node) => line.indexOf(node) >= seenFrom);
    const node = writers[position];
    const method = name === 'run' ? node.method : { rules: [] };
    const body = () => {
      const own = world.act(`${name} ${node.id}`, self);
      return method.callsSuper && writers[position + 1]
        ? `${own} + ${call(self, name, position + 1)}`
        : own;
    };
    let run = () => runScope(method.rules, body, { self, name, writtenOn: method }, world);
    if (node === covered) {
      for (const owner of line.slice(seenFrom)) {
        const inherits = line.indexOf(owner) < line.indexOf(node);
        const leftOut = [name === 'run' ? 'except' : 'only', ...(inherits ? ['own'] : [])];
        const applies = (rule) =>
          !leftOut.includes(rule.select) && isCovered(rule, { self, name }, world.around);
        const inside = run;
        const scope = { self, name, isClassWide: true, writtenOn: owner };
        run = () => runScope((owner.rules ?? []).filter(applies), inside, scope, world);
      }
    }
    return run();
  }
  return call({}, 'run');
}
