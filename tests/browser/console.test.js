// The console page: its keyboard, its connection and its tube.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, consoleOf, linkTo, openConsole, SERVER_ONLY, saved, serve, until, untilText } from './harness.js';
import { FIELD, LIT, line, ON_BASE, serveSource, TRIANGLE } from './programs.js';
import { proxyTo } from './proxy.js';

const REFUSED_SOCKET = /WebSocket connection/;

/** Waits until the characters on the tube are these, in EBCDIC. */
function untilShown(screen, hex) {
  const shown = async () => {
    const characters = (await screen.drawn()).filter(({ kind }) => kind === 'char');
    const byAddress = [...new Map(characters.map(({ address, code }) => [address, code]))].sort(([a], [b]) => a - b);
    return Buffer.from(byAddress.map(([, code]) => code)).toString('hex');
  };
  return until(
    async () => (await shown()) === hex,
    async () => `${hex}, not ${await shown()}`,
  );
}

test('typing follows the character, whatever the layout, and paste works', async (t) => {
  const screen = await openConsole(t, await serveSource(t, FIELD), { webgl: false });
  const { page } = screen;
  const input = await page.context().newCDPSession(page);
  // A French keyboard has its A where an American one has Q; a German one makes @ with AltGr.
  await input.send('Input.dispatchKeyEvent', { type: 'keyDown', key: 'a', code: 'KeyQ', text: 'a' });
  await input.send('Input.dispatchKeyEvent', { type: 'keyDown', key: '@', code: 'KeyQ', text: '@', modifiers: 3 });
  await page.keyboard.insertText('é');
  await screen.key('B').click();
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', '1’€2');
    document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  });
  await untilShown(screen, 'c17cc5c2f17df2');
  await untilText(page.locator('.notice'), /no such keys: €/);
});

test('every control has a name, and the keyboard reaches and works the drawn keys', async (t) => {
  const screen = await openConsole(t, await serveSource(t, FIELD), { webgl: false });
  const { page } = screen;
  await button(page, 'Debugger').click();
  await page.locator('.listing').waitFor();
  const nameless = /^\s*- (button|link|slider|switch|checkbox|combobox|textbox|spinbutton|listbox)(?! ")/m;
  assert.doesNotMatch(await page.locator('body').ariaSnapshot(), nameless);
  await button(page, 'Debugger').click();
  await until(async () => {
    await page.keyboard.press('Tab');
    return page.evaluate(() => document.activeElement.dataset.modifier === 'alt');
  }, 'Tab to reach the alphameric keyboard');
  for (const key of ['ArrowRight', 'ArrowRight', 'Space']) await page.keyboard.press(key);
  await untilShown(screen, 'f2');
});

test(
  'losing the focus or the connection releases the keys, and the connection returns by itself',
  SERVER_ONLY,
  async (t) => {
    const server = await serveSource(t, line(300), '--link-port', '0');
    const [link, proxy] = [await linkTo(t, server), await proxyTo(t, server)];
    const screen = await openConsole(t, proxy, { webgl: false, allow: REFUSED_SOCKET });
    const { page } = screen;
    const untilHeld = (held) =>
      until(async () => (await link('panel')).continuous === held, `CONTINUOUS held: ${held}`);

    await screen.key('CONTINUOUS').click();
    await untilHeld(true);
    await page.evaluate(() => dispatchEvent(new Event('blur')));
    await untilHeld(false);

    await screen.key('CONTINUOUS').click();
    await untilHeld(true);
    proxy.cut();
    await untilHeld(false);
    await untilText(page.locator('#status'), /connection is lost/);
    assert.equal(await screen.key('CONTINUOUS').getAttribute('aria-pressed'), 'false');

    await link('load', { source: line(700) });
    proxy.mend();
    await until(async () => (await screen.brightness(500, 700)) > LIT, 'what was drawn meanwhile');
    assert.equal(await page.locator('#status').textContent(), '');
    await screen.key('CONTINUOUS').click();
    await untilHeld(true);
  },
);

test('a page outlives its server, and takes up the next one on that port', SERVER_ONLY, async (t) => {
  const first = await serveSource(t, line(300));
  const { page } = await openConsole(t, first, { webgl: false, allow: REFUSED_SOCKET });
  await first.stop();
  await untilText(page.locator('#status'), /connection is lost/);
  await serve(t, ['--device', 'ta22'], { port: first.port });
  await page.waitForSelector('body[data-device=ta22][data-state=live]');
});

test('a late joiner sees the picture, even a paused one, and each console has its own URL', SERVER_ONLY, async (t) => {
  const server = await serveSource(t, TRIANGLE, '--consoles', '2', '--link-port', '0');
  const link = await linkTo(t, server);
  await link('run', { us: 100_000 });
  await link('pause');
  const screen = await openConsole(t, server, { webgl: false });
  await until(async () => (await screen.brightness(...ON_BASE)) > LIT, 'the picture');
  await untilText(screen.page.locator('#status'), /Paused/);
  await link('resume');

  await screen.page.getByRole('link', { name: 'Console 1' }).click();
  await screen.page.waitForURL(/console=1/);
  await (await consoleOf(screen.page)).key('PF3').click();
  await until(async () => (await link('panel', { console: 1 })).function_locked, "console 1's key");
  assert.equal((await link('panel', { console: 0 })).function_locked, false);
});

for (const [webgl, kind] of [
  [true, 'webgl2'],
  [false, '2d'],
]) {
  test(`the tube shows the picture, and saves it, on a ${kind} canvas`, async (t) => {
    const options = { webgl, viewport: { width: 800, height: 480 } };
    const screen = await openConsole(t, await serveSource(t, line(256)), options);
    const { page } = screen;
    await until(async () => (await screen.brightness(500, 256)) > LIT, 'the line');
    assert.ok(await page.locator('#tube').evaluate((canvas, kind) => canvas.getContext(kind) !== null, kind));

    const { name, bytes } = await saved(page, 'Save picture');
    assert.match(name, /^test-s-\d{8}-\d{6}\.png$/);
    const column = await page.evaluate(async (png) => {
      const picture = await createImageBitmap(new Blob([Uint8Array.from(png)]));
      const context = new OffscreenCanvas(1, picture.height).getContext('2d');
      context.drawImage(picture, -Math.round(picture.width / 2), 0);
      return [...context.getImageData(0, 0, 1, picture.height).data.filter((_, index) => index % 4 === 2)];
    }, Array.from(bytes));
    const row = column.indexOf(Math.max(...column)) / column.length;
    assert.ok(row > 0.7 && row < 0.76, `a line a quarter of the way up the grid is at ${row} of the saved picture`);
    assert.ok(column.filter((light) => light > LIT).length < column.length / 20, 'the rest is dark');
  });
}

test('the look is steady for those who ask for less motion, and a choice is kept', async (t) => {
  const server = await serveSource(t, TRIANGLE);
  const { page } = await openConsole(t, server, { webgl: false, reducedMotion: 'reduce' });
  const isSteady = () => button(page, 'Steady').getAttribute('aria-pressed');
  assert.equal(await isSteady(), 'true');
  await button(page, 'Steady').click();
  await page.reload();
  assert.equal(await isSteady(), 'false');
});
