import * as Sentry from '@sentry/browser';
import axios from 'axios';
import ky from 'ky-2';
import superagent from 'superagent';
import { fetch as whatwgFetch } from 'whatwg-fetch';
import { angularClient } from './angular.js';
import { failuresAt, getByFetch, ofFetch, refuseUnlessOk, runGrid } from './grid.js';

const clients = {
  fetch: { has: [...ofFetch, 'cors'], get: getByFetch },
  'fetch, read as a stream': {
    has: [],
    async get(url) {
      const response = await fetch(url);
      refuseUnlessOk(response);
      const reader = response.body.getReader();
      while (!(await reader.read()).done);
    },
  },
  axios: { has: ['signal', 'timeout'], get: axios.get },
  ky: {
    has: ['signal', 'timeout'],
    get: (url, options) => ky(url, { ...options, retry: 0 }).text(),
  },
  superagent: {
    has: ['timeout'],
    get: (url, { timeout }) => superagent.get(url).timeout({ deadline: timeout }),
  },
  Angular: angularClient('xhr'),
  'whatwg-fetch': {
    has: ['signal', 'timeout'],
    get: (url, { signal, timeout = 0 }) => {
      // It has no option for this. In React Native, it is the system that ends a request.
      const { XMLHttpRequest } = globalThis;
      globalThis.XMLHttpRequest = function () {
        return Object.assign(new XMLHttpRequest(), { timeout });
      };
      const answer = getByFetch(url, { signal }, whatwgFetch);
      globalThis.XMLHttpRequest = XMLHttpRequest;
      return answer;
    },
  },
};

const failures = failuresAt(await (await fetch('/servers')).json());
const results = {};
for (const [name, client] of Object.entries(clients))
  results[name] = await runGrid(client, failures);
// Sentry rewords the errors of `fetch`. With this transport it sends nothing.
const transport = () => ({ send: async () => ({}), flush: async () => true });
Sentry.init({ dsn: `http://dummy@${globalThis.location.host}/1`, transport });
results['fetch, under Sentry'] = await runGrid({ has: [], get: getByFetch }, failures);
await fetch('/results', { method: 'POST', body: JSON.stringify(results) });
