// Makes each request that can fail, and says what `rescata/http` makes of it. It runs anywhere.
import { anything, guard, Rescue } from 'rescata';
import { networkError, retryAfter, transient } from 'rescata/http';

/** Long enough for the headers to arrive on a busy machine, where the time is for the body. */
const PATIENCE = 500;

/** Far longer than any client takes with all its retries. */
const LONGEST_REQUEST = 60_000;

function cancelledSoon() {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), PATIENCE);
  return controller.signal;
}

const failingLookup = (code) => (_name, _options, callback) =>
  callback(Object.assign(new Error(code), { code }));

/** The first is no address of this machine's where IPv6 is off, which has a code of its own. */
const twoAddresses = (_name, _options, callback) =>
  callback(null, [
    { address: '::1', family: 6 },
    { address: '127.0.0.1', family: 4 },
  ]);

/** For each failure: its right verdict, its URL, and the one option that it needs, if any. */
export function failuresAt({ origin, closed, untrusted, hangingUp, resetting }) {
  const named = closed.replace('127.0.0.1', 'localhost');
  const timeout = () => AbortSignal.timeout(PATIENCE);
  return {
    refused: ['network', closed],
    reset: ['network', `${origin}/reset`],
    closed: ['network', `${origin}/closed`],
    'closed in the TLS handshake': ['network', hangingUp],
    'reset in the TLS handshake': ['network', resetting],
    'body cut': ['network', `${origin}/cut`],
    "connection's last body cut": ['network', `${origin}/cut-last`],
    'chunks cut': ['network', `${origin}/cut-chunks`],
    'body reset': ['network', `${origin}/cut-reset`],
    'unknown name': ['network', named, 'lookup', () => failingLookup('ENOTFOUND')],
    'resolver down': ['network', named, 'lookup', () => failingLookup('EAI_AGAIN')],
    'two addresses refused': ['network', named, 'lookup', () => twoAddresses],
    // A label of more than 63 letters fits in no DNS query, so the resolver fails without sending one.
    'impossible name': ['network', `http://${'a'.repeat(64)}.invalid/`, 'resolver'],
    'own timeout': ['network', `${origin}/silent`, 'timeout', () => PATIENCE],
    'own timeout in the body': ['network', `${origin}/stalled`, 'bodyTimeout', () => PATIENCE],
    "signal's timeout": ['network', `${origin}/silent`, 'signal', timeout],
    "signal's timeout in the body": ['network', `${origin}/stalled`, 'signal', timeout],
    cancelled: ['neither', `${origin}/silent`, 'signal', cancelledSoon],
    'cancelled in the body': ['neither', `${origin}/stalled`, 'signal', cancelledSoon],
    'bad URL': ['neither', 'http://['],
    'untrusted certificate': ['neither', untrusted],
    'TLS to a plain server': ['neither', origin.replace('http', 'https')],
    'redirect loop': ['neither', `${origin}/loop`, 'redirects'],
    'bad gzip': ['neither', `${origin}/bad-gzip`, 'gzip'],
    'no CORS header': ['neither', `${origin}/no-cors`, 'cors'],
    404: ['neither', `${origin}/404`],
    429: ['transient after 2000 ms', `${origin}/429`],
    503: ['transient after 1500 ms', `${origin}/503`],
    529: ['transient after 0 ms', `${origin}/529`],
    "a gateway's 522": ['transient after 0 ms', `${origin}/gateway`],
  };
}

const delay = retryAfter({ otherwise: 0 });

const raise = (thrown) => {
  throw thrown;
};

const judge = guard(
  raise,
  Rescue({ in: networkError, with: () => 'network' }),
  Rescue({ in: transient, with: (error, call) => `transient after ${delay(error, call)} ms` }),
  Rescue({ in: anything, with: () => 'neither' }),
);

function verdictOn(error) {
  try {
    guard(raise, Rescue({ in: anything, as: class extends Error {} }))(error);
  } catch (translation) {
    // It has the same message, and must not match.
    return judge(translation) === 'neither' ? judge(error) : 'its translation matches';
  }
}

/** A request that hangs gets a verdict too, so that the test's failure names it. */
function verdictOf(request) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, LONGEST_REQUEST, 'no end');
    request
      .then(() => 'no failure', verdictOn)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

/** The failures that got a wrong verdict, with that verdict, and the names of all that were tried. */
export async function runGrid({ get, has }, all) {
  const failures = Object.entries(all).filter(
    ([, [, , option]]) => option === undefined || has.includes(option),
  );
  const verdicts = failures.map(async ([name, [right, url, option, valueOf]]) => {
    const request = async () => get(url, valueOf ? { [option]: valueOf() } : {});
    const verdict = await verdictOf(request());
    return verdict === right ? [] : [[name, verdict]];
  });
  // Under `--expose-gc`, a client that loses its signal to the collector does so now, not by chance.
  if (globalThis.gc) setTimeout(() => globalThis.gc(), PATIENCE / 2);
  return {
    tried: failures.map(([name]) => name),
    wrong: Object.fromEntries((await Promise.all(verdicts)).flat()),
  };
}

/** A user's own error around a response. */
export function refuseUnlessOk(response, status = response.status) {
  if (status >= 400) throw Object.assign(new Error(`HTTP ${status}`), { response });
}

export async function getByFetch(url, options, send = fetch) {
  const response = await send(url, options);
  refuseUnlessOk(response);
  return response.text();
}

export const ofFetch = ['signal', 'redirects', 'gzip'];
