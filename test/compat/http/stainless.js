// SDKs that Stainless generates. They are apart from the others, as they are also run minified.
import Anthropic from '@anthropic-ai/sdk';
import Groq from 'groq-sdk';
import OpenAI from 'openai';

const stainless = (Client) => ({
  has: ['signal', 'timeout'],
  noRetries: { maxRetries: 0 },
  get: (baseURL, { signal, timeout }, settings) =>
    new Client({ baseURL, apiKey: 'dummy', timeout, ...settings }).models.list(
      ...(Client === Anthropic ? [{}, { signal }] : [{ signal }]),
    ),
});

export const stainlessClients = {
  OpenAI: stainless(OpenAI),
  Anthropic: stainless(Anthropic),
  Groq: stainless(Groq),
};
