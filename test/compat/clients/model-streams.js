// The events that OpenAI's, Anthropic's and Google's servers send in a streamed answer, and clients for them.
import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import OpenAI from 'openai';
import OpenAI7 from 'openai-7';

const chunk = (delta, finish_reason = null) =>
  `data: ${JSON.stringify({ id: 'dummy', choices: [{ index: 0, delta, finish_reason }] })}\n\n`;

const event = (type, members) =>
  `event: ${type}\ndata: ${JSON.stringify({ type, ...members })}\n\n`;

export const openai = {
  at: (baseURL) => new OpenAI({ baseURL, apiKey: 'dummy' }),
  opening: chunk({ role: 'assistant', content: '' }),
  text: (content) => chunk({ content }),
  delta: (delta) => chunk(delta),
  error: (type, code) =>
    `data: ${JSON.stringify({ error: { type, code, message: 'failed' } })}\n\n`,
  closing: `${chunk({}, 'stop')}data: [DONE]\n\n`,
};

export const openai7At = (baseURL) => new OpenAI7({ baseURL, apiKey: 'dummy' });

/** An event of OpenAI's Responses API. */
export const responsesEvent = event;

export const google = {
  open: (baseUrl) =>
    new GoogleGenAI({
      vertexai: false,
      apiKey: 'dummy',
      httpOptions: { baseUrl },
    }).models.generateContentStream({ model: 'dummy', contents: 'Hello' }),
  text: (text) =>
    `data: ${JSON.stringify({ candidates: [{ content: { role: 'model', parts: [{ text }] } }] })}\n\n`,
};

export const anthropic = {
  at: (baseURL) => new Anthropic({ baseURL, apiKey: 'dummy' }),
  opening:
    event('message_start', { message: { role: 'assistant', content: [], usage: {} } }) +
    event('content_block_start', { index: 0, content_block: { type: 'text', text: '' } }),
  text: (text) => event('content_block_delta', { index: 0, delta: { type: 'text_delta', text } }),
  error: (type) => event('error', { error: { type, message: 'failed' } }),
  closing: event('content_block_stop', { index: 0 }) + event('message_stop'),
};

const begin = (response) => response.writeHead(200, { 'content-type': 'text/event-stream' });

/** Answers with a stream of these events. */
export const streaming =
  (...events) =>
  (response) =>
    begin(response).end(events.join(''));

/** Answers as OpenAI does when its model asks for the tool `refund`. */
export const askingForRefund = streaming(
  openai.delta({
    role: 'assistant',
    tool_calls: [
      { index: 0, id: 'dummy', type: 'function', function: { name: 'refund', arguments: '{}' } },
    ],
  }),
  openai.closing.replace('stop', 'tool_calls'),
);

/** Answers with these events, and then drops the connection. */
export const cutAfter =
  (...events) =>
  (response) =>
    begin(response).write(events.join(''), () => setTimeout(() => response.destroy(), 100));

/** Answers with these events, and then with nothing more. */
export const stallAfter =
  (...events) =>
  (response) =>
    begin(response).write(events.join(''));
