// Usage: node on-transports.js SERVERS UNDICI, with the name of undici's package.
// It tries the failures of HTTP/2, of a proxy and of a keep-alive agent.
import http from 'node:http';
import http2 from 'node:http2';
import KeepAliveAgent from 'agentkeepalive';
import { getByFetch, runGrid } from './grid.js';

const servers = JSON.parse(process.argv[2]);
const undici = await import(process.argv[3]);

const overHttp2 = (verdict, name) => [name, [verdict, `${servers.http2}/${name}`]];
const HTTP_2 = Object.fromEntries([
  ...['refused', 'broken', 'cut'].map((fault) => overHttp2('network', `stream-${fault}`)),
  ...['broken', 'closed', 'cut'].map((fault) => overHttp2('network', `session-${fault}`)),
  overHttp2('neither', 'stream-invalid'),
]);

/** The proxy is asked for a tunnel to one of our own servers, and opens none. */
const byProxy = (verdict, answer) => [verdict, servers.untrusted, 'answer', () => answer];
const PROXY = {
  'tunnel closed': byProxy('network', 'closed'),
  'tunnel reset': byProxy('network', 'reset'),
  502: byProxy('network', '502'),
  503: byProxy('network', '503'),
  504: byProxy('network', '504'),
  403: byProxy('neither', '403'),
  407: byProxy('neither', '407'),
};

const http2Agent = () => new undici.Agent({ allowH2: true, connect: { ca: servers.certificate } });
const proxyAgent = ({ answer }) =>
  new undici.ProxyAgent({ uri: servers.proxy, headers: { 'x-answer': answer } });

const senders = {
  fetch: (url, dispatcher) => getByFetch(url, { dispatcher }, undici.fetch),
  "undici's request": async (url, dispatcher) =>
    (await undici.request(url, { dispatcher })).body.text(),
};

const results = {};
for (const [name, send] of Object.entries(senders)) {
  for (const [route, agentOf, failures] of [
    ['over HTTP/2', http2Agent, HTTP_2],
    ['through a proxy', proxyAgent, PROXY],
  ]) {
    const client = { has: ['answer'], get: (url, options) => send(url, agentOf(options)) };
    results[`${name} ${route}`] = await runGrid(client, failures);
  }
}

function getByHttp2(url) {
  const session = http2.connect(url, { ca: servers.certificate }).on('error', () => {});
  const stream = session.request({ ':path': new URL(url).pathname }).resume();
  return new Promise((resolve, reject) => stream.on('error', reject).on('close', resolve));
}
// If the session ends before any answer, Node's own client closes the stream without an error.
const { 'session-closed': _closed, 'session-broken': _broken, ...ofNode } = HTTP_2;
results['node:http2'] = await runGrid({ get: getByHttp2 }, ofNode);

const agent = new KeepAliveAgent({ timeout: 100 });
const get = (url) =>
  new Promise((_resolve, reject) => http.get(url, { agent }).on('error', reject));
results.agentkeepalive = await runGrid(
  { get },
  {
    'socket timeout': ['network', `${servers.origin}/silent`],
  },
);
console.log(JSON.stringify(results));
process.exit();
