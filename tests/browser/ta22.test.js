// The TA 22's console: the invoice filled in from a real keyboard, and the screen as text.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openConsole, SERVER_ONLY, serve, until } from './harness.js';

/** The modifier bits of Chromium's input events. Windows reports AltGr as both of these. */
const [ALT, CONTROL] = [1, 2];

async function openInvoice(t, args = [], options = {}) {
  const screen = await openConsole(t, await serve(t, ['invoice', ...args]), { webgl: false, ...options });
  const lines = async () => (await screen.call('screen')).lines;
  /** Waits until a line, counted from 1, holds some text. */
  const shows = (number, text) =>
    until(
      async () => (await lines())[number - 1].includes(text),
      async () => `"${text}" in line ${number} of\n${(await lines()).join('\n')}`,
    );
  await shows(12, "Customer's name?");
  return { ...screen, lines, shows };
}

/** Presses the key at `code` as a layout that has `key` there reports it. */
async function strike(page, key, code, modifiers = 0) {
  const input = await page.context().newCDPSession(page);
  for (const type of ['keyDown', 'keyUp']) await input.send('Input.dispatchKeyEvent', { type, key, code, modifiers });
}

test('an invoice is filled in, with Shift and AltGr, corrected, added up and booked', async (t) => {
  const { page, key, lines, shows } = await openInvoice(t);
  const { keyboard } = page;
  await keyboard.type('Nobody');
  for (const name of ['Escape', 'Shift+KeyA', 'KeyB', 'Shift+Digit7', 'Shift+KeyC', 'KeyO', 'Enter']) {
    await keyboard.press(name);
  }
  // On a German keyboard @ is AltGr+Q, and [ is AltGr+8. Linux reports no modifier with them.
  await keyboard.type('ab');
  await strike(page, '@', 'KeyQ', ALT | CONTROL);
  await strike(page, '[', 'Digit8');
  await keyboard.type('co]\n\n\n\nx\n');
  await shows(2, 'Please type that again');
  await keyboard.type('2\nCarbon paper\n');
  await shows(12, 'Price of one?');
  for (const name of ['1', 'OO', 'START1']) await key(name).click();
  await keyboard.type('\n\n');
  await shows(12, 'Any remarks?');
  assert.deepEqual((await lines()).slice(1, 11), [
    'To Ab&Co                                ',
    'At ab@[co]                              ',
    'Qty Article             Price     Amount',
    ' 12 Ribbon, black        4.80      57.60',
    '  2 Carbon paper       100.00     200.00',
    '___ _________________ _______           ',
    '___ _________________ _______           ',
    'Note                 Net          257.60',
    '                     VAT 13%       33.49',
    '                     Total DM     291.09',
  ]);
  await keyboard.press('Shift+Enter');
  await shows(12, 'VAT in per cent?');
  await keyboard.type('\n\n');
  await shows(5, 'Book it at DM     291.09?');
  await keyboard.press('Enter');
  await shows(1, 'No. 1048');
});

test('the text can be selected where it glows, copied, and heard as it changes', async (t) => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const { page, point, brightness, shows } = await openInvoice(t, [], { permissions });
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await page.getByRole('region', { name: "The screen's text" }).getByText('Ribbon, black').waitFor();

  // A place is 24 units wide and 60 high. Line 4 ends with "Amount" in positions 35 to 40.
  await until(async () => (await brightness(34.5 * 24, 525)) > 100, 'the A to glow');
  await point(34 * 24 + 3, 510);
  await page.mouse.down();
  await point(39 * 24 - 3, 510);
  await page.mouse.up();
  await page.keyboard.press('Control+c');
  assert.equal(await clipboard(), 'Amoun');

  await page.keyboard.type('Ada\n');
  await shows(12, 'Street');
  await page.getByRole('status').getByText('Street and town?').waitFor({ state: 'attached' });
  await page.getByRole('button', { name: 'Copy text' }).click();
  await until(async () => (await clipboard()).split('\n')[1] === 'To Ada', 'the whole screen to be copied');
});

test('the German machine has its own keys, and the knob dims the tube', SERVER_ONLY, async (t) => {
  const { page, key, brightness, shows } = await openInvoice(t, ['--german']);
  await page.getByRole('button', { name: 'SHIFT' }).first().click();
  await key('ö').click();
  await strike(page, 'ß', 'Minus');
  await page.keyboard.type('@!');
  await shows(2, 'To Öß! ');

  const glow = () => brightness(34.5 * 24, 525);
  const normal = await until(async () => ((await glow()) > 100 ? glow() : 0), 'the A to glow');
  await page.getByRole('slider', { name: 'Brightness' }).press('Home');
  await until(async () => (await glow()) < 0.7 * normal, 'the tube to dim');
});
