// The TA 22's console: the invoice filled in from a real keyboard, and the screen as text.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, openConsole, SERVER_ONLY, serve, until, untilText } from './harness.js';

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

test('the invoice is corrected as a visitor would, and stores what it shows', async (t) => {
  const { page, call, lines, shows } = await openInvoice(t);
  const { keyboard } = page;
  const press = async (...names) => {
    for (const name of names) await keyboard.press(name);
  };
  await keyboard.type('Straußs');
  await press('Backspace', 'Tab', 'Tab');
  await keyboard.type('1000\n');
  await shows(3, 'to 999');
  await keyboard.type('35');
  await press('Backspace', 'Enter', 'Tab');
  await keyboard.type('12.50\n');
  await press('Shift+Tab', '2');
  await shows(5, '  3 Ribbon, black     2            37.50');
  await press('Tab');
  await shows(5, '  3 Ribbon, black        2.00       6.00');
  assert.equal((await lines())[1].trimEnd(), 'To Strauss');

  await keyboard.type('12\nInk\n1\n');
  await press('Shift+Enter', 'Shift+Enter', 'Shift+Enter', '1', 'Enter');
  await shows(6, '  1 ');
  await press('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Backspace', 'Enter');
  await shows(12, 'Start 2 undoes it');
  const { items } = JSON.parse((await call('save_work')).text);
  assert.deepEqual(items.slice(0, 2), [
    ['1', 'Ink', '1.00'],
    ['', '', ''],
  ]);

  await press('Escape', 'Tab');
  assert.equal(await page.evaluate('document.activeElement.textContent'), 'lightpen');
});

test('the four memories show what each command does, a wrong one too', async (t) => {
  const { page } = await openConsole(t, await serve(t, ['memories']), { webgl: false });
  const [image, main, sub] = [0, 1, 2].map((index) => page.locator('.memory pre').nth(index));
  const screen = page.locator('.screen-text');
  await button(page, 'DIS').click();
  await untilText(sub, /A MESSAGE/);
  await button(page, 'New page').click();
  await untilText(image, /CUSTOMERS/);
  assert.match(await main.textContent(), /STOCK LIST.*Ribbon, red and black/s);
  await button(page, 'BBS').click();
  await untilText(screen, /CUSTOMERS.*A MESSAGE/s);
  await button(page, 'DEL').click();
  await untilText(screen, /Kassel/);
  await button(page, 'Line +').click();
  await button(page, 'PUT').click();
  await untilText(page.locator('.outcome'), /Type now/);
  await page.keyboard.type('xyz\n');
  await untilText(image, /1003 +Uxyz/);
  await button(page, 'DIS on line 13').click();
  await untilText(page.locator('.outcome'), /DIS 13,.*Error DM/);
});
