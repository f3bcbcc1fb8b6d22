import { text } from 'node:stream/consumers';
import { serve } from '../../node/loopback.js';

/** A server that gives these answers in turn, and the last one ever after. It records each request. */
export async function answering(...answers) {
  const requests = [];
  const url = await serve(async (request, response) => {
    const count = requests.push({ headers: request.headers, body: await text(request) });
    answers[Math.min(count, answers.length) - 1](response);
  });
  return { url, requests };
}

export const json = (status, body, headers) => (response) =>
  response
    .writeHead(status, { 'content-type': 'application/json', ...headers })
    .end(JSON.stringify(body));

export const reset = ({ socket }) => socket.resetAndDestroy();
