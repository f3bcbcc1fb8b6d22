// The manual's recipe for a streamed answer, in front of two providers whose answers are scripted.
import { expect } from 'vitest';
import { readAll } from '../../behaviour/iterating.js';
import { answering, json } from '../http/scripted-server.js';
import { loadExample } from '../load-example.js';
import { anthropic, openai, streaming } from './model-streams.js';

export const recipeWith = async (change) =>
  (await loadExample('docs/streams.md', 'chat', change)).Chat;

const Chat = await recipeWith();

export const refusing = (status, members) =>
  json(status, { error: { ...members, message: 'refused' } });

const whole = ({ opening, text, closing }, name) =>
  streaming(opening, text(''), text('from '), text(name), closing);

export const [fromOpenai, fromAnthropic] = [whole(openai, 'OpenAI'), whole(anthropic, 'Anthropic')];

/** A chat whose providers give these answers, and a function that counts the requests of each. */
export async function chatWith(ofOpenai, ofAnthropic = [fromAnthropic], Recipe = Chat) {
  const servers = [await answering(...ofOpenai), await answering(...ofAnthropic)];
  const chat = new Recipe(
    openai.at(servers[0].url),
    anthropic.at(servers[1].url),
    'model-0',
    'model-1',
  );
  function countRequests() {
    return servers.map(({ requests }, index) => {
      for (const { body } of requests) {
        expect(JSON.parse(body)).toMatchObject({
          model: `model-${index}`,
          messages: [{ content: 'Hello' }],
        });
      }
      return requests.length;
    });
  }
  return { answer: (signal) => chat.answer('Hello', signal), countRequests };
}

/** What the caller gets when the two providers give these answers, and the requests that each had. */
export async function ask(...setUp) {
  const { answer, countRequests } = await chatWith(...setUp);
  const { values, thrown } = await readAll(answer(new AbortController().signal));
  return { values, thrown, requests: countRequests() };
}
