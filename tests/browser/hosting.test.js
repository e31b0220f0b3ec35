// The page behind a reverse proxy.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, consoleOf, openPage, SERVER_ONLY, serve, until, untilText } from './harness.js';
import { LIT, ON_BASE, TRIANGLE } from './programs.js';
import { proxyTo } from './proxy.js';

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
