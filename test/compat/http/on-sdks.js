// Usage: node on-sdks.js SERVERS [latest]. With `latest`, it adds the releases that need Node 22.
import { printSdkGrids } from './sdk-grid.js';
import { aiSdk, byGaxios, sdks } from './sdks.js';

const [servers, latest] = process.argv.slice(2);

async function latestSdks() {
  const [{ generateText }, { createOpenAI }, gaxios] = await Promise.all(
    ['ai-7', 'ai-openai-4', 'gaxios-8'].map((name) => import(name)),
  );
  return {
    'AI SDK 7': aiSdk(generateText, createOpenAI, { telemetry: { isEnabled: false } }),
    'gaxios 8': byGaxios(gaxios),
  };
}

await printSdkGrids({ ...sdks, ...(latest && (await latestSdks())) }, JSON.parse(servers));
