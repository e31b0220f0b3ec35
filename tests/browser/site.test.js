// What only the site has to do: load, keep visitors apart, and keep their work in the browser.

import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { launchOptions, withoutWebGL } from './chromium.js';
import {
  atEnd,
  button,
  consoleOf,
  openConsole,
  openPage,
  SITE_ONLY,
  saved,
  scratch,
  scratchFile,
  serveSite,
  until,
  untilText,
} from './harness.js';
import { SITE } from './host.js';
import { LIT, line, ON_BASE, TRIANGLE } from './programs.js';

const MACHINES = 'site/built/worker.wasm.gz';
const READERS = 'site/built/readers.wasm.gz';
const NO_SHARED_WORKERS = 'delete window.SharedWorker';
const WASHER = '<svg width="40mm" height="40mm" viewBox="0 0 40 40"><circle cx="20" cy="20" r="15"/></svg>';

const drafting = (t, site, options) => openConsole(t, site, { machine: 'drafting', webgl: false, ...options });
const count = async (screen) => (await screen.call('draft_state')).entities;
const problem = (screen) => screen.page.locator('#problem:visible');

function addDots(screen, dots) {
  return screen.call('draft_add', { entities: Array.from({ length: dots }, (_, x) => ({ type: 'dot', at: [x, 0] })) });
}

/** Gives the record of console 1's kept work in the gallery's drafting program, after putting one there if it is given. */
function keptWork(page, record) {
  return page.evaluate(async (record) => {
    const { resultOf, transact } = await import('./site/database.js');
    return transact('work', 'readwrite', (work) => {
      if (record) work.put(record, 'drafting/gallery/console-1.json');
      return resultOf(work.get('drafting/gallery/console-1.json'));
    });
  }, record);
}

const untilKept = (page, dots) =>
  until(async () => (await keptWork(page))?.text.match(/"dot"/g)?.length >= dots, `${dots} dots to be kept`);

test('under 1.2 MB comes before the first exhibit, and the readers only with a drawing', SITE_ONLY, async (t) => {
  const site = await serveSite(t);
  const screen = await drafting(t, site);
  const packed = (name) => gzipSync(readFileSync(join(SITE, name))).length;
  const bytes = [...new Set(site.served)].reduce((sum, name) => sum + packed(name), 0);
  assert.ok(site.served.includes(MACHINES) && bytes < 1_200_000, `${bytes} bytes`);
  await saved(screen.page, 'SVG');
  assert.ok(!site.served.includes(READERS));
  await screen.call('draft_open', { name: 'washer.svg', text: WASHER });
  assert.deepEqual([await count(screen), site.served.includes(READERS)], [1, true]);
});

test('loading shows its progress, and a host may unpack the download', SITE_ONLY, async (t) => {
  let finish;
  const site = await serveSite(t, (name, bytes, reply) => {
    if (name === READERS) reply.setHeader('Content-Encoding', 'gzip');
    if (name !== MACHINES) return false;
    reply.write(bytes.subarray(0, bytes.length / 2));
    finish = () => reply.end(bytes.subarray(bytes.length / 2));
    return true;
  });
  const page = await openPage(t, `${site.consolePage}?machine=drafting`, { webgl: false });
  const bar = page.getByRole('progressbar', { name: 'Loading' });
  await until(() => bar.evaluate(({ value }) => Math.abs(value - 0.5) < 0.01), 'half of the bar');
  finish();
  const screen = await consoleOf(page);
  assert.equal(await bar.count(), 0);
  await screen.call('draft_open', { name: 'washer.svg', text: WASHER });
});

test('a browser that cannot run it says why', SITE_ONLY, async (t) => {
  const refuse = (wanted) => (name, _, reply) => name === wanted && reply.writeHead(503).end();
  for (const [url, before, reason] of [
    [(await serveSite(t)).url, 'delete window.WebAssembly', /lacks WebAssembly/],
    [pathToFileURL(join(SITE, 'console.html')).href, undefined, /from a file on the disk/],
    [(await serveSite(t, refuse(MACHINES))).url, undefined, /did not load: .*worker\.wasm\.gz gave status 503/],
    [(await serveSite(t, refuse('site/worker.js'))).url, undefined, /worker did not load/],
  ]) {
    const page = await openPage(t, url, { before, allow: /CORS|ERR_FAILED|503|worker script|Unsafe attempt/ });
    await untilText(page.locator('.loading:visible'), reason);
  }
});

test('a failed download of the readers is refused by name, and can be tried again', SITE_ONLY, async (t) => {
  let down = true;
  const site = await serveSite(t, (name, _, reply) => down && name === READERS && reply.writeHead(503).end());
  const screen = await drafting(t, site, { allow: /503/ });
  const open = () => screen.call('draft_open', { name: 'washer.svg', text: WASHER });
  await assert.rejects(open(), /washer\.svg: the drawing readers did not load/);
  await assert.rejects(screen.call('draft_save', { format: 'dxf' }), /did not load/);
  down = false;
  await open();
});

test('each visitor has their own machines, which all their tabs share', SITE_ONLY, async (t) => {
  const site = await serveSite(t);
  const [first, stranger] = [await drafting(t, site), await drafting(t, site)];
  const sample = await count(stranger);
  await addDots(first, 3);
  const link = first.page.getByRole('link', { name: 'Console 2' });
  const [tab] = await Promise.all([first.visitor.waitForEvent('page'), link.click()]);
  const second = await consoleOf(tab);
  const { now_us: before } = await first.call('run', { us: 1_000_000 });
  await first.page.close();
  assert.ok((await second.call('clock')).now_us >= before, 'the machine outlives the tab that started it');
  assert.equal((await second.call('draft_state', { console: 1 })).entities, sample + 3);
  assert.equal(await count(stranger), sample);
});

test('a recording asks before its page is left, and its machine is still there afterwards', SITE_ONLY, async (t) => {
  const site = await serveSite(t);
  const { page } = await openConsole(t, site, { machine: 'sketch', webgl: false });
  await button(page, 'Record').click();
  await page.locator('.recording[aria-pressed=true]').waitFor();
  const asked = page.waitForEvent('dialog').then((dialog) => dialog.accept());
  await Promise.all([asked, page.getByRole('link', { name: 'Tesseract' }).click()]);
  await page.waitForURL(/tesseract/);
  await page.goto(`${site.consolePage}?machine=sketch`);
  assert.equal((await (await consoleOf(page)).call('clock')).recording, true);
});

test('a drawing that is opened in two tabs is one machine', SITE_ONLY, async (t) => {
  const text = '{"format":"lightpen drawing","version":1,"name":"Twice","unit":"mm","entities":[]}';
  const site = { ...(await serveSite(t)), main: scratchFile(t, 'a.json', text) };
  const first = await openConsole(t, site, { webgl: false });
  const second = await openConsole(t, site, { visitor: first.visitor });
  await addDots(first, 2);
  await addDots(second, 3);
  assert.deepEqual([await count(first), await count(second)], [5, 5]);
});

for (const before of [undefined, NO_SHARED_WORKERS]) {
  test(`work and an opened file outlast a reload, with ${before ? 'no' : 'a'} shared worker`, SITE_ONLY, async (t) => {
    let screen = await drafting(t, await serveSite(t), { before });
    const { page } = screen;
    const sample = await count(screen);
    await addDots(screen, 5);
    await untilKept(page, 5);
    await page.reload();
    screen = await consoleOf(page);
    assert.equal(await count(screen), sample + 5);

    await page.setInputFiles('body > input[type=file]', scratchFile(t, 'a.s', TRIANGLE));
    await page.waitForURL(/machine=file-/);
    const address = page.url();
    await page.goto('about:blank');
    await page.goto(address);
    screen = await consoleOf(page);
    await until(async () => (await screen.brightness(...ON_BASE)) > LIT, 'the picture');
  });
}

test("version 1 of the browser's records opens, and damaged work is set aside", SITE_ONLY, async (t) => {
  const site = await serveSite(t);
  const { page } = await openConsole(t, site, { machine: 'box', webgl: false, before: NO_SHARED_WORKERS });
  const reopen = (machine) => page.goto(`${site.consolePage}?machine=${machine}`).then(() => consoleOf(page));
  const text = '{"format":"lightpen drawing","version":1,"name":"Kept","unit":"mm","entities":[]}';
  await keptWork(page, { version: 1, revision: 7, text });
  await page.evaluate(async (source) => {
    const record = { version: 1, time: 1, name: 'old.s', bytes: new TextEncoder().encode(source).buffer };
    await (await import('./site/database.js')).transact('files', 'readwrite', (files) => files.put(record, 'file-a'));
  }, line(300));
  assert.deepEqual((await (await reopen('file-a')).drawn())[0].to, [800, 300]);
  assert.equal((await (await reopen('drafting')).call('draft_state')).name, 'Kept');

  await keptWork(page, { version: 1, revision: 8, text: '{ torn' });
  await untilText(problem(await reopen('drafting')), /damaged drawing.*set aside/);
  await until(async () => !(await keptWork(page)), 'the damaged record to be moved');
});

test(
  'of two tabs that cannot share a worker, the later writer is told and overwrites nothing',
  SITE_ONLY,
  async (t) => {
    const site = await serveSite(t);
    const first = await drafting(t, site, { before: NO_SHARED_WORKERS });
    const second = await drafting(t, site, { visitor: first.visitor });
    await addDots(first, 9);
    await untilKept(first.page, 9);
    const { text } = await keptWork(first.page);
    await addDots(second, 1);
    await untilText(problem(second), /not being kept.*another tab/);
    assert.equal((await keptWork(first.page)).text, text);
  },
);

/** A profile on the disk, as a visitor has, with these of Chromium's own settings. */
async function openProfile(t, url, settings = {}) {
  const folder = scratch(t);
  mkdirSync(join(folder, 'Default'));
  writeFileSync(join(folder, 'Default/Preferences'), JSON.stringify(settings));
  const visitor = await chromium.launchPersistentContext(folder, launchOptions());
  atEnd(t, () => visitor.close());
  await visitor.addInitScript(withoutWebGL);
  return openPage(t, url, { visitor });
}

test('full storage is told, and the work is kept once there is room', SITE_ONLY, async (t) => {
  const site = await serveSite(t);
  const page = await openProfile(t, 'about:blank');
  const [tools, { origin }] = [await page.context().newCDPSession(page), new URL(site.url)];
  await tools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 30_000 });
  await page.goto(`${site.consolePage}?machine=drafting`);
  const screen = await consoleOf(page);
  await addDots(screen, 20_000);
  await untilText(problem(screen), /not being kept, so save it yourself: this browser's storage is full/);
  await tools.send('Storage.overrideQuotaForOrigin', { origin });
  await page.locator('#problem').waitFor({ state: 'hidden' });
  await untilKept(page, 20_000);
});

test('with site data blocked, the page says so and everything else works', SITE_ONLY, async (t) => {
  const site = await serveSite(t);
  const blocked = { profile: { default_content_setting_values: { cookies: 2 } } };
  const screen = await consoleOf(await openProfile(t, `${site.consolePage}?machine=drafting`, blocked));
  const { page } = screen;
  await untilText(problem(screen), /not being kept, so save it yourself: this browser's storage is blocked/);
  await button(page, 'Dismiss').click();
  assert.match(String((await saved(page, 'Save')).bytes), /Geneva drive/);

  await page.setInputFiles('body > input[type=file]', scratchFile(t, 'a.s', TRIANGLE));
  await untilText(page.locator('.notice'), /cannot keep a\.s/);
  const opened = await consoleOf(page, await until(() => page.frames()[1], 'the frame'));
  await until(async () => (await opened.brightness(...ON_BASE)) > LIT, 'the picture');
});

test('after a crash the machines start again with the kept work', SITE_ONLY, async (t) => {
  const trap = `;const { receive } = Site.prototype;
    Site.prototype.receive = function (key, machine, text) {
      if (text.includes('K24')) throw new WebAssembly.RuntimeError('unreachable');
      receive.call(this, key, machine, text);
    };`;
  const site = await serveSite(t, (name, bytes, reply) => name === 'site/built/worker.js' && reply.end(bytes + trap));
  const screen = await drafting(t, site);
  await addDots(screen, 2);
  await untilKept(screen.page, 2);
  const before = await count(screen);
  await assert.rejects(screen.call('key', { key: 'K24' }), /connection/);
  await untilText(screen.page.locator('.notice'), /The machines stopped.*unreachable/);
  assert.equal(await count(await consoleOf(screen.page)), before);
});
