// Usage: node on-sdks.js SERVERS [latest | retrying]. With `latest`, it adds the releases that need
// Node 22. With `retrying`, it runs the SDKs that retry, and lets them.
import { printSdkGrids } from './sdk-grid.js';
import { aiSdk, byGaxios, sdks } from './sdks.js';

const [servers, mode] = process.argv.slice(2);

async function latestSdks() {
  const [{ generateText }, { createOpenAI }, gaxios] = await Promise.all(
    ['ai-7', 'ai-openai-4', 'gaxios-8'].map((name) => import(name)),
  );
  return {
    'AI SDK 7': aiSdk(generateText, createOpenAI, { telemetry: { isEnabled: false } }),
    'gaxios 8': byGaxios(gaxios),
  };
}

if (mode === 'retrying') {
  const retrying = Object.entries(sdks).filter(([, { noRetries }]) => noRetries);
  await printSdkGrids(Object.fromEntries(retrying), JSON.parse(servers), 'shortWaits');
} else {
  const added = mode === 'latest' && (await latestSdks());
  await printSdkGrids({ ...sdks, ...added }, JSON.parse(servers));
}
