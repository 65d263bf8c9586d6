import { chromium, type Page } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { findOnPath } from '../support/environment';

export const CHROMIUM = findOnPath('chromium', 'chromium-browser', 'google-chrome');

const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Opens `link`. `faults` collects console errors, exceptions and requests to any other origin, which are also stopped. */
export async function openPage(link: URL): Promise<{ page: Page; faults: string[] }> {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: QUIET_FLAGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const faults: string[] = [];
  page.setDefaultTimeout(60_000);
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error)));
  await page.context().route(
    (url) => url.origin !== link.origin,
    (route) => {
      faults.push(`request to ${route.request().url()}`);
      return route.abort();
    },
  );
  await page.goto(link.href);
  return { page, faults };
}
