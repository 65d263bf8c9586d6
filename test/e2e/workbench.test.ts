import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { guardband, scratchFolder } from '../support/running';
import { serve } from '../support/serving';
import { SMALL_DESIGN } from '../support/small-design';
import { CHROMIUM, openPage } from './browser';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const goTo = (page: Page, name: RegExp) => page.getByRole('navigation').getByRole('button', { name }).click();
const report = (page: Page) => page.frameLocator('iframe[title=Report]');

async function characterize(page: Page, chips: number) {
  await goTo(page, /^Characterize/);
  await page.getByLabel('Chips', { exact: true }).fill(String(chips));
  await button(page, 'Run').click();
}

describe.skipIf(!CHROMIUM)('the workbench', () => {
  it('opens the example characterized, and cancels a run', async () => {
    const { page, faults } = await openPage(await serve(scratchFolder()));
    await report(page).getByRole('img').first().waitFor();
    expect(page.url()).not.toContain('token');

    await characterize(page, 100_000);
    await page.locator('progress[value]').waitFor();
    await button(page, 'Cancel').click();
    await page.getByText('Cancelled; nothing was kept.').waitFor();

    await page.reload();
    await report(page).getByRole('img').first().waitFor();
    expect(await page.getByRole('button', { name: /^\d+ · / }).count()).toBe(1);
    await goTo(page, /^Chips/);
    await page.getByRole('cell', { name: 'L1-0001', exact: true }).waitFor();
    await page.locator('.data-table').evaluate((table) => table.scrollTo(0, table.scrollHeight));
    await page.getByRole('cell', { name: 'L1-1000', exact: true }).waitFor();
    expect(await page.getByRole('row').count()).toBeLessThan(150);
    expect(faults).toEqual([]);
  });

  it("goes from a new project to one chip's XDC, by way of a mistake", async () => {
    const folder = scratchFolder(SMALL_DESIGN);
    const { page, faults } = await openPage(await serve(folder, ['first.guardband']));
    await page.getByText('Add a design').waitFor();
    await button(page, 'New project…').click();
    await page.getByLabel('Project file').fill('mine');
    await button(page, 'Create').click();
    await page.getByText('mine', { exact: true }).waitFor();
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      button(page, 'Choose files…').click(),
    ]);
    await chooser.setFiles(Object.keys(SMALL_DESIGN).map((name) => path.join(folder, name)));

    await goTo(page, /^ring\.v/);
    await page.locator('.view-line').getByText('second').dblclick();
    await page.keyboard.insertText('\\<img/src=x> ');
    await page.locator('.view-line').getByText('xor').dblclick();
    await page.keyboard.insertText('NO_SUCH');
    await page.locator('.squiggly-error').waitFor();
    await page
      .getByRole('region', { name: 'Problems' })
      .getByRole('button', { name: /^ring\.v:7:/ })
      .click();
    await page.keyboard.press('ControlOrMeta+z');
    await page.locator('.squiggly-error').waitFor({ state: 'detached' });

    await characterize(page, 20);
    await report(page).getByRole('cell', { name: '<img/src=x>' }).first().waitFor();
    await goTo(page, /^Chips/);
    await page.getByRole('cell', { name: '<img/src=x>' }).first().waitFor();
    await button(page, 'Export L1-0007').click();
    await page.getByLabel('Format').selectOption('xdc');
    await page.getByText('L1-0007.xdc, for chip L1-0007').waitFor();
    await page.locator('.view-line').getByText('create_clock').waitFor();
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save…').click()]);
    const fromTerminal = guardband(
      ['export', 'xdc', '--project', 'mine.guardband', '--chip', 'L1-0007'],
      folder,
    );
    expect(readFileSync(await download.path(), 'utf8')).toBe(fromTerminal.stdout);

    await goTo(page, /^Fault coverage/);
    await page.getByLabel('Random').fill('32');
    await button(page, 'Run').click();
    await report(page).getByText('32 patterns detect').waitFor();
    expect(faults).toEqual([]);
  });
});
