// Work that outlasts its machine, and a page whose connection or graphics fail.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  button,
  consoleOf,
  IN_SITE,
  openConsole,
  openPage,
  SERVER_ONLY,
  saved,
  scratch,
  scratchFile,
  serve,
  until,
  untilText,
} from './harness.js';
import { LIT, ON_BASE, serveSource, TRIANGLE } from './programs.js';
import { proxyTo } from './proxy.js';

const NO_SERVER = /WebSocket connection|net::ERR_|status of 40[14]/;
/** Each tab then has machines of its own, which end with it. */
const NO_SHARED_WORKERS = 'delete window.SharedWorker';

const text = async (screen) => (await screen.call('save_work')).text;

/** A console that can be made to lose its machine, as by a kill of the server or the end of the site's worker. */
async function mortal(t, machine) {
  const home = scratch(t);
  const env = { HOME: home, XDG_DATA_HOME: home };
  let server = await serve(t, [], { env });
  const screen = await openConsole(t, server, { machine, webgl: false, before: NO_SHARED_WORKERS, allow: NO_SERVER });
  async function kill() {
    // Work is written within a quarter of a second.
    await screen.call('run', { us: 1_000_000 });
    await screen.page.goto('about:blank');
    if (!IN_SITE) {
      await server.stop();
      server = await serve(t, [], { env, port: server.port });
    }
    await screen.page.goto(server.url);
    return screen.page;
  }
  return { screen, kill, consolePage: server.consolePage };
}

test('what is typed on the sketch pad and the invoice outlasts its machine, and saves as a file that opens', async (t) => {
  for (const machine of ['sketch', 'invoice']) {
    const { screen, kill, consolePage } = await mortal(t, machine);
    await screen.page.keyboard.type('ADA');
    await until(async () => (await text(screen)).includes('"ADA"'), 'the name');
    const file = await saved(screen.page, 'Save work');
    const page = await kill();
    await page.goto(`${consolePage}?machine=${machine}`);
    const again = await consoleOf(page);
    assert.equal(await text(again), String(file.bytes));

    await page.keyboard.type('IV');
    await page.setInputFiles('body > input[type=file]', scratchFile(t, file.name, file.bytes));
    await page.waitForURL(/machine=file-/);
    assert.equal(await text(await consoleOf(page)), String(file.bytes));
  }
});

test('work after a save over the opened file is taken up from that file', async (t) => {
  const { screen, kill } = await mortal(t, 'box');
  const open = async (page, contents) => {
    await page.setInputFiles('body > input[type=file]', scratchFile(t, 'job.json', contents));
    await page.waitForURL(/machine=file-/);
    return consoleOf(page);
  };
  const blank = '{"format":"lightpen drawing","version":1,"name":"job","unit":"mm","entities":[]}';
  const first = await open(screen.page, blank);
  const addDot = () => first.call('draft_add', { entities: [{ type: 'dot', at: [1, 2] }] });
  await addDot();
  const { bytes } = await saved(first.page, 'Save');
  await addDot();
  screen.call = first.call;
  assert.equal((await (await open(await kill(), bytes)).call('draft_state')).entities, 2);
});

test('a tube whose WebGL context is not given back goes on, on a plain canvas that takes the pen', async (t) => {
  const screen = await openConsole(t, await serveSource(t, TRIANGLE), { viewport: { width: 800, height: 480 } });
  const { page } = screen;
  await page
    .locator('#tube')
    .evaluate((canvas) => canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext());
  await page.locator('canvas.stand-in').waitFor();
  await until(async () => (await screen.brightness(...ON_BASE)) > LIT, 'the picture');
  assert.deepEqual(await page.locator('canvas.stand-in').boundingBox(), await page.locator('#tube').boundingBox());
  await screen.point(...ON_BASE);
  await page.locator('#aperture:not([hidden])').waitFor({ state: 'attached' });
});

test('a network that goes silent is noticed, and what was said of it goes when it is back', SERVER_ONLY, async (t) => {
  const proxy = await proxyTo(t, await serve(t, ['sketch']));
  const screen = await openConsole(t, proxy, { webgl: false, allow: NO_SERVER });
  const { page } = screen;
  proxy.silence();
  await untilText(page.locator('#status'), /connection is lost/);
  proxy.cut();
  await button(page, 'Record').click();
  await page.setInputFiles('body > input[type=file]', scratchFile(t, 'a.s', TRIANGLE));
  await untilText(page.locator('.notice'), /connection to the machine is lost.*server does not answer/s);
  proxy.mend();
  await page.waitForSelector('body[data-state=live]');
  assert.equal(await page.locator('.notice').count(), 0);
});

test(
  'after a restart with a new token the page says so, and goes on once it has that token',
  SERVER_ONLY,
  async (t) => {
    const first = await serve(t, ['box', '--token', 'the-first-token']);
    const page = await openPage(t, first.url, { webgl: false, allow: NO_SERVER });
    await consoleOf(page);
    await first.stop();
    const second = await serve(t, ['box', '--token', 'the-second-token'], { port: first.port });
    await untilText(page.locator('#status'), /new token\. Open the address that it printed; your work is kept\.$/);
    await openPage(t, second.url, { visitor: page.context() });
    await page.evaluate(() => dispatchEvent(new Event('focus')));
    await page.waitForSelector('body[data-state=live]');
  },
);
