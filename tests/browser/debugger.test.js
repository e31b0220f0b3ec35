// The debugger panel.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, openConsole, until, untilText } from './harness.js';
import { LIT, line, ON_BASE, ON_LEFT_SIDE, ON_RIGHT_SIDE, serveSource, TRIANGLE } from './programs.js';

async function openDebugger(t, source) {
  const screen = await openConsole(t, await serveSource(t, source), { webgl: false });
  const { page } = screen;
  assert.ok(await page.locator('#debugger').isHidden(), 'it is closed at first');
  await screen.call('run', { us: 100_000 });
  await button(page, 'Debugger').click();
  await untilText(page.locator('.listing'), /GSRT/);
  return {
    ...screen,
    current: page.locator('.row.current'),
    row: (text) => page.locator('.row', { hasText: text }),
    /** Whether the debugger has drawn over the tube within three pixels of a position. */
    marked: async (position) =>
      page.locator('.debug-overlay').evaluate(
        (canvas, [x, y]) => {
          const box = canvas.getBoundingClientRect();
          return canvas
            .getContext('2d')
            .getImageData(x - box.x - 3, y - box.y - 3, 7, 7)
            .data.some(Boolean);
        },
        await screen.toPage(...position),
      ),
  };
}

test('a click on a stroke lands on its source line; from a breakpoint there, steps go back and forth', async (t) => {
  const { page, call, click, current, row } = await openDebugger(t, TRIANGLE);
  await click(...ON_RIGHT_SIDE);
  await untilText(page.locator('.row[aria-selected=true]'), /RIGHT/);
  // Two orders of two bytes and two positions of four come before it.
  await untilText(page.locator('.explanation'), /^At 000C: GDV 2000,3200,U.*\nLine 5: GDV 2000,3200,U RIGHT$/);

  await row('RIGHT').locator('.mark').click();
  await untilText(page.locator('#status'), /Stopped at a breakpoint/);
  await untilText(current, /RIGHT/);
  await button(page, 'Clear the breakpoint at 000C').click();

  await button(page, 'Forward one refresh').click();
  await untilText(page.locator('#status'), /^Paused$/);
  const times = [];
  for (const [caption, side] of [
    ['Step forward', /BASE/],
    ['Step forward', /RIGHT/],
    ['Step back', /BASE/],
    ['Step back', /LEFT/],
    ['Step forward', /BASE/],
  ]) {
    await button(page, caption).click();
    await untilText(current, side);
    times.push((await call('clock')).now_us);
  }
  assert.ok(times[3] < times[0] && times[0] < times[1], `the steps were at ${times}`);
  assert.deepEqual([times[2], times[4]], [times[0], times[0]]);

  await button(page, 'Debugger').click();
  await until(async () => !(await call('clock')).paused, 'the machine to go on once the debugger is closed');
});

test('pointing at a line lights its strokes, and blanked moves show on request', async (t) => {
  const { page, marked, row } = await openDebugger(t, TRIANGLE);
  await row('LEFT').hover();
  await until(() => marked(ON_LEFT_SIDE), 'the left side to light');
  assert.deepEqual([await marked(ON_BASE), await marked(ON_RIGHT_SIDE)], [false, false]);
  await page.mouse.move(0, 0);
  await until(async () => !(await marked(ON_LEFT_SIDE)), 'it to go out');

  // The only blanked move of a level line goes back along it.
  const level = await openDebugger(t, line(400));
  assert.equal(await level.marked([500, 400]), false);
  await level.page.getByLabel('Blanked moves').check();
  await until(() => level.marked([500, 400]), 'the blanked move');
});

test('a pen hit stops the machine, and the readouts tell of it', async (t) => {
  const { page, click, current } = await openDebugger(t, TRIANGLE);
  await untilText(page.locator('.budget'), /of 25\.0 ms: 40\.0 refreshes a second/);
  await button(page, 'Costs').click();
  await untilText(page.locator('.costs'), /TOP.*RIGHT/);

  await page.getByLabel('a pen hit').check();
  await page.locator('.debug-overlay:not(.inspecting)').waitFor();
  await click(...ON_LEFT_SIDE);
  await untilText(page.locator('#status'), /Stopped at a pen hit/);
  await untilText(current, /LEFT/);
  await button(page, 'Run').click();
  await button(page, 'Log').click();
  await untilText(page.locator('.log'), /attention/i);
});

test('scrubbing back shows the picture as it was, and running plays it on', async (t) => {
  const { page, call, brightness } = await openDebugger(t, line(300));
  const { now_us: before } = await call('run', { us: 300_000 });
  await call('load', { source: line(700) });
  await until(async () => (await brightness(500, 700)) > LIT, 'the second picture');
  await button(page, 'Pause').click();
  await button(page, 'Run').waitFor();

  const { latest_us } = await call('clock');
  const scrubber = page.getByRole('slider', { name: 'Go back in time' });
  const { width, height } = await scrubber.boundingBox();
  await scrubber.click({ position: { x: 8 + ((width - 16) * before) / 2 / latest_us, y: height / 2 } });
  // At the line's start, since the moment may fall while it is half drawn.
  await until(async () => (await brightness(202, 300)) > LIT, 'the first picture');
  assert.ok((await brightness(500, 700)) < LIT);
  assert.ok((await call('clock')).now_us < before);

  await button(page, 'Run').click();
  await until(async () => (await brightness(500, 700)) > LIT, 'the second picture again');
  await page.getByRole('combobox', { name: 'Speed' }).selectOption({ label: '1,000 × slower' });
  await untilText(page.locator('#status'), /1,000 × slower/);
});

test('a breakpoint is typed in any usual way, and a stop outside the source is shown in live memory', async (t) => {
  const { page, call, click, current } = await openDebugger(t, TRIANGLE);
  const entry = page.getByLabel('Break at an address');
  await entry.fill('FFFFFFFF');
  await entry.press('Enter');
  await untilText(page.locator('#notices'), /no address .*the last is 32767/);
  assert.equal(await entry.inputValue(), 'FFFFFFFF');
  await entry.fill('0x1A0');
  await entry.press('Enter');
  await button(page, 'Clear the breakpoint at 01A0').waitFor();

  // A host's own line, from (200, 600) to (800, 600).
  const list = '2A822A02432009600C8009602AFF0100';
  await call('command', { code: 0x07, data: '0100' });
  await call('command', { code: 0x01, data: list });
  await call('command', { code: 0x27, data: '0100' });
  await page.getByLabel('a pen hit').check();
  await page.locator('.debug-overlay:not(.inspecting)').waitFor({ state: 'attached' });
  await click(500, 600);
  await untilText(current, /0108.*GDV +3200,2400,U/);
});
