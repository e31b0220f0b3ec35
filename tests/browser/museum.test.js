// What a museum's visitors and curators meet outside a kiosk.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import {
  atEnd,
  button,
  consoleOf,
  IN_SITE,
  openConsole,
  openPage,
  SERVER_ONLY,
  scratchFile,
  serve,
  serveCurated,
  until,
  untilText,
} from './harness.js';
import { LIT, ON_BASE, serveSource, TRIANGLE } from './programs.js';

const PHONE = { webgl: false, viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

test("a curator's file sets the title, the exhibits, their order and the words, which stay text", async (t) => {
  const gallery = scratchFile(
    t,
    'gallery.toml',
    `title = "<i>Licht</i> & Glas"
     introduction = "نور"
     language = "de"
     words = { "About this system" = "<b>Mehr</b>" }
     system.ibm2250.placard = [{ heading = "Wozu?", text = "<script>alert(1)</script>" }]
     [[exhibit]]
     name = "invoice"
     [[exhibit]]
     name = "dreieck"
     file = "three.s"
     title = "<img src=x>"
     hint = "Drei Linien."
     [[exhibit]]
     name = "film"
     file = "take.lprec"`,
  );
  writeFileSync(join(dirname(gallery), 'three.s'), TRIANGLE);
  const recording = [
    { lightpen_recording: 1, device: 'ta22', exhibit: 'invoice' },
    { t: 1.5e9, method: 'key', params: { key: 'Q' } },
  ];
  writeFileSync(join(dirname(gallery), 'take.lprec'), recording.map((line) => JSON.stringify(line)).join('\n'));
  const front = await serveCurated(t, gallery);
  const page = await openPage(t, front.url, { webgl: false });
  await untilText(page.locator('h1'), /^<i>Licht<\/i> & Glas$/);
  assert.deepEqual(await page.locator('.system li').allTextContents(), ['Invoice', 'film', '<img src=x>']);
  const direction = await page.locator('#introduction').evaluate((text) => getComputedStyle(text).direction);
  assert.deepEqual(
    [await page.title(), await page.locator('html').getAttribute('lang'), direction],
    ['<i>Licht</i> & Glas', 'de', 'rtl'],
  );

  await page.getByRole('link', { name: '<img src=x>' }).click();
  const screen = await consoleOf(page);
  await until(async () => (await screen.brightness(...ON_BASE)) > LIT, 'the picture');
  assert.deepEqual(await page.locator('#title, #hint').allTextContents(), ['<img src=x>', 'Drei Linien.']);
  await button(page, '<b>Mehr</b>').click();
  await untilText(page.locator('.placard section'), /^Wozu\?<script>alert\(1\)<\/script>$/);

  // A recording begins anew for each viewer.
  for (const typed of ['a', 'b']) {
    await page.goto(front.at('film'));
    await untilText(page.locator('.screen-text'), /To Q\n/);
    await page.keyboard.type(typed);
    await untilText(page.locator('.screen-text'), new RegExp(`To Q${typed}\n`));
  }
});

/** Another site, whose pages are what their query says. */
async function anotherSite(t) {
  const site = createServer(({ url }, reply) => {
    reply.setHeader('Content-Type', 'text/html');
    reply.end(
      `<link rel="icon" href="data:,"><input autofocus>${new URL(url, 'http://localhost').searchParams.get('body')}`,
    );
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  atEnd(t, () => site.close().closeAllConnections());
  const origin = `http://localhost:${site.address().port}`;
  const article = (src) =>
    `${origin}/?${new URLSearchParams({ body: `<iframe src="${src}" width="480" height="400"></iframe>` })}`;
  return { origin, article };
}

test("one line embeds a tube in another site's article, on a machine that is the reader's own", async (t) => {
  const other = await anotherSite(t);
  const front = await serve(t, IN_SITE ? [] : ['--embed-origin', other.origin]);
  const url = other.article(`${front.base}embed${IN_SITE ? '.html' : ''}?machine=invoice`);
  const page = await openPage(t, url, { webgl: false, origins: [new URL(front.base).origin] });
  const frame = page.frames()[1];
  await untilText(frame.locator('.screen-text'), /Customer's name/);
  assert.equal(await frame.locator('a:visible, button:visible, h1:visible').count(), 0);
  assert.ok((await frame.locator('#tube').boundingBox()).width > 400);
  assert.equal(await page.evaluate('document.activeElement.tagName'), 'INPUT');

  await frame.locator('#housing').click();
  await page.keyboard.type('Reader');
  await untilText(frame.locator('.screen-text'), /To Reader/);
  await page.reload();
  await untilText(page.frames()[1].locator('.screen-text'), /To *\n.*Customer's name/s);
});

test('the server lets no other origin embed a tube, and none the console', SERVER_ONLY, async (t) => {
  const [given, stranger] = [await anotherSite(t), await anotherSite(t)];
  const server = await serve(t, ['--embed-origin', given.origin]);
  for (const [site, path] of [
    [stranger, 'embed'],
    [given, 'console'],
  ]) {
    const options = { webgl: false, origins: [new URL(server.base).origin], allow: /frame-ancestors|chrome-error/ };
    const page = await openPage(t, site.article(`${server.base}${path}?machine=invoice`), options);
    assert.match(page.frames()[1].url(), /^chrome-error/);
  }
});

test('Show me works a spare machine, and leaves the work as it was', async (t) => {
  const { page, call } = await openConsole(t, await serve(t), { machine: 'sketch', webgl: false });
  const work = async () => JSON.parse((await call('save_work')).text);
  await page.keyboard.type('Annaa');
  // The name passes through ANNA on its way here too.
  await until(async () => (await work()).name === 'ANNAA', 'the slip');
  await page.keyboard.press('Backspace');
  await until(async () => (await work()).name === 'ANNA', 'the name');
  const before = await work();

  await button(page, 'Show me').click();
  const spare = await consoleOf(
    page,
    await until(() => page.frames().find((it) => it.url().includes('demonstration'))),
  );
  await until(async () => (await spare.brightness(455, 870)) > LIT, 'the first side of the kite');
  await page.keyboard.type('X');
  await page.mouse.click(300, 300);
  await until(() => page.frames().length === 1, 'it to stop');
  assert.deepEqual(await work(), before);
  await page.keyboard.type('S');
  await until(async () => (await work()).name === 'ANNAS', 'typing to go on');
});

test('each system has a placard, with its source', async (t) => {
  const server = await serve(t);
  const page = await openPage(t, server.url, { webgl: false });
  const sources = { box: /A27-2721/, beam: /60146600/, glyphs: /90 15 66B/, invoice: /Chapter 11/ };
  for (const [machine, source] of Object.entries(sources)) {
    await page.goto(`${server.consolePage}?machine=${machine}`);
    await button(page, 'About this system').click();
    await untilText(page.locator('.placard section:last-child'), source);
    assert.match(
      await page.locator('.placard').textContent(),
      /was for.*worked.*figures.*Original.*Reconstructed.*Ours/,
    );
    await page.keyboard.press('Escape');
    await page.locator('.placard').waitFor({ state: 'detached' });
  }
});

test('on a phone the hint names the drawn keys, and the tube and a keyboard are in sight together', async (t) => {
  const server = await serve(t);
  const { page } = await openConsole(t, server, { machine: 'invoice', ...PHONE });
  assert.match(await page.locator('#hint').textContent(), /START 1 goes to the next field/);
  for (const machine of ['invoice', 'sketch', 'logic']) {
    await page.goto(`${server.consolePage}?machine=${machine}`);
    await consoleOf(page);
    assert.ok((await button(page, 'Keyboard').locator('.caption').boundingBox()).width > 40);
    const board = page.locator('.keyboard.typewriter').first();
    await board.evaluate((keys) => keys.scrollIntoView({ block: 'end' }));
    const [tube, keys] = [await page.locator('#tube').boundingBox(), await board.boundingBox()];
    assert.ok(
      tube.y >= 0 && tube.width > 300 && tube.y + tube.height <= keys.y && keys.y + keys.height <= 641,
      machine,
    );
  }
});

test('a console that nobody has signed on at says how to', async (t) => {
  const { page, panel } = await openConsole(t, await serve(t), { machine: 'drafting', console: 2, webgl: false });
  await page.locator('.sign-on').getByRole('button', { name: 'ACCEPT' }).click();
  await until(async () => (await panel()).host.signed_on, 'the sign-on');
  await page.locator('.sign-on').waitFor({ state: 'hidden' });
});

test('a tube whose list has stopped says where and why', async (t) => {
  const server = await serveSource(t, 'TOP MOVE 1000,0\n LINE 100,0,REL\n BRANCH TOP,CYCLE\n');
  const { page } = await openConsole(t, server, { webgl: false });
  await untilText(page.locator('.darkness'), /stopped at word \w+: X overflow/);

  const silent = await serveSource(t, 'TOP BRANCH TOP,CYCLE\n');
  await untilText(
    (await openConsole(t, silent, { webgl: false })).page.locator('.darkness'),
    /runs, and draws nothing/,
  );

  // The duel's host stops its list forty times a second, and that is no darkness.
  await page.goto(`${server.consolePage}?machine=duel`);
  const screen = await consoleOf(page);
  await screen.call('run', { us: 1_500_000 });
  assert.equal(await page.locator('.darkness').textContent(), '');
});
