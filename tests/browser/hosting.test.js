// The page in a kiosk, and behind a reverse proxy.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, consoleOf, openConsole, openPage, SERVER_ONLY, serve, until, untilText } from './harness.js';
import { FIELD, LIT, ON_BASE, serveSource, TRIANGLE } from './programs.js';
import { proxyTo } from './proxy.js';

test(
  'a kiosk fills the screen, has no debugger or files, and goes back to its start when left alone',
  SERVER_ONLY,
  async (t) => {
    const server = await serveSource(t, FIELD, '--kiosk', '--idle', '2');
    const screen = await openConsole(t, server, { webgl: false });
    const { page } = screen;
    const tools = await page.locator('#tools button:visible').allTextContents();
    assert.deepEqual(tools, ['Steady']);
    assert.equal(await page.locator('input[type=file]').count(), 0);
    assert.equal(await button(page, 'Power off').count(), 0);
    await assert.rejects(screen.call('pause'), /kiosk/);

    // An I has its stem in the middle of its place. Typing it again and again keeps a slow test from seeming idle.
    const hasLetter = async () => (await screen.brightness(100, 500)) > LIT;
    await until(() => screen.key('I').click().then(hasLetter), 'the letter');
    await until(() => page.evaluate(() => document.fullscreenElement !== null), 'the full screen');
    await until(async () => !(await hasLetter()), 'the letter to go');

    const knob = page.getByRole('slider', { name: 'Brightness' });
    await knob.press('Home');
    assert.equal(await knob.getAttribute('aria-valuenow'), '0');
    await knob.click();
    await until(async () => (await knob.getAttribute('aria-valuenow')) === '50', 'the knob to go back');
  },
);

for (const rewritesHost of [false, true]) {
  test(
    `all works under a proxy's path prefix, with Host ${rewritesHost ? 'rewritten' : 'passed on'}`,
    SERVER_ONLY,
    async (t) => {
      const token = 'for-the-museum';
      const proxy = await proxyTo(t, await serve(t, ['--token', token]), { prefix: '/museum/tubes/', rewritesHost });
      const page = await openPage(t, `${proxy.base}?token=${token}`, { webgl: false });
      await page.locator('[data-device=ibm2250] .preview.live').waitFor();

      await page.setInputFiles('input[type=file]', {
        name: 'a.s',
        mimeType: 'text/plain',
        buffer: Buffer.from(TRIANGLE),
      });
      const screen = await consoleOf(page);
      await until(async () => (await screen.brightness(...ON_BASE)) > LIT, 'the picture');
      await button(page, 'Debugger').click();
      await untilText(page.locator('.listing'), /RIGHT/);

      await page.getByRole('link', { name: 'lightpen' }).click();
      await page.waitForURL(proxy.base);
      assert.deepEqual(proxy.strays, []);
    },
  );
}
