import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { run } from '../package/commands.js';
import { output } from './setup.js';

/** A blank page in a headless Chromium, which lives as long as the test. */
export async function chromiumPage() {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? run(output, 'which', 'chromium').trim(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--no-first-run',
    ],
  });
  onTestFinished(() => browser.close());
  return browser.newPage();
}
