// Usage: node on-node.js SERVERS GOT KY, with the names of the packages of those two clients.
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import axios from 'axios';
import superagent from 'superagent';
import * as undici from 'undici';
import { angularClient } from './angular.js';
import { failuresAt, getByFetch, ofFetch, refuseUnlessOk, runGrid } from './grid.js';

const [servers, ...packages] = process.argv.slice(2);
const [{ default: got }, { default: ky }] = await Promise.all(packages.map((name) => import(name)));

const ALL = [...ofFetch, 'lookup', 'timeout', 'bodyTimeout'];
const without = (...options) => ALL.filter((option) => !options.includes(option));

const forUndici = ({ signal, lookup, timeout, bodyTimeout }) => ({
  signal,
  dispatcher: new undici.Agent({ headersTimeout: timeout, bodyTimeout, connect: { lookup } }),
});

const byAxios =
  (adapter) =>
  (url, { bodyTimeout, ...options }) =>
    axios.get(url, { adapter, timeout: bodyTimeout, ...options });

const byGot = (settings) => ({
  has: ALL,
  get: (url, { signal, lookup, bodyTimeout, timeout = bodyTimeout }) =>
    got(url, { signal, dnsLookup: lookup, timeout: { request: timeout }, ...settings }),
});

/** ky 1 loses its signal if its promise is collected while it reads the body. The manual says so. */
const keptPromises = [];

const byKy = (settings) => ({
  has: without('bodyTimeout'),
  get(url, { timeout, ...options }) {
    const promise = ky(url, { ...forUndici(options), timeout, ...settings });
    keptPromises.push(promise);
    return promise.text();
  },
});

const clients = {
  fetch: { has: ALL, get: (url, options) => getByFetch(url, forUndici(options)) },
  "undici's fetch": {
    has: ALL,
    get: (url, options) => getByFetch(url, forUndici(options), undici.fetch),
  },
  "undici's request": {
    has: without('redirects', 'gzip'),
    async get(url, options) {
      const response = await undici.request(url, forUndici(options));
      refuseUnlessOk(response, response.statusCode);
      return response.body.text();
    },
  },
  axios: { has: ALL, get: byAxios('http') },
  'axios over fetch': { has: without('lookup'), get: byAxios('fetch') },
  got: byGot({ retry: { limit: 0 } }),
  'got, with its retries': byGot({ retry: { backoffLimit: 1 } }),
  ky: byKy({ retry: 0 }),
  'ky, with its retries': byKy({ retry: { backoffLimit: 1 } }),
  superagent: {
    has: without('signal'),
    get: (url, { lookup, bodyTimeout, timeout = bodyTimeout }) =>
      superagent.get(url).buffer(true).lookup(lookup).timeout({ deadline: timeout }),
  },
  'node:http': {
    has: ['signal', 'lookup'],
    async get(url, options) {
      const { get } = url.startsWith('https') ? https : http;
      const response = await new Promise((resolve, reject) =>
        get(url, options, resolve).on('error', reject),
      );
      refuseUnlessOk(response, response.statusCode);
      return text(response);
    },
  },
  Angular: angularClient('fetch'),
};

const results = {};
for (const [name, client] of Object.entries(clients)) {
  results[name] = await runGrid(client, failuresAt(JSON.parse(servers)));
}
console.log(JSON.stringify(results));
process.exit();
