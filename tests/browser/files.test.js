// Files: saving the source that is running, dropping one on the page, and recordings.

import assert from 'node:assert/strict';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import {
  button,
  consoleOf,
  openConsole,
  openPage,
  SERVER_ONLY,
  saved,
  scratchFile,
  serve,
  until,
  untilText,
} from './harness.js';
import { FIELD, LIT, line, serveSource } from './programs.js';

const REFUSED_FILE = /status of 400/;

/** A 2250's line from (200, 600) to (800, 600): GSRT, GEVM, a move, a draw and GTRU 0. */
const IMAGE_HEX = '2A82 2A02 4320 0960 0C80 0960 2AFF 0000';

async function drop(page, name, contents) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(contents)]],
  );
  for (const type of ['dragover', 'drop']) await page.dispatchEvent('body', type, { dataTransfer });
}

/** Drops a file, names its system if one is given, and waits for the console that it leads to. */
async function runDropped(page, name, contents, system) {
  const before = page.url();
  await drop(page, name, contents);
  if (system) await button(page, system).click();
  await page.waitForURL((url) => url.href !== before);
  return consoleOf(page);
}

const linesOf = async (screen) => new Set((await screen.drawn()).map(({ from, to }) => `${from} ${to}`));

test('saving the source reloads it; a bad one shows its error and keeps the last picture', SERVER_ONLY, async (t) => {
  const path = scratchFile(t, 'my déjà vu.s', line(300));
  const screen = await openConsole(t, await serve(t, [path]), { webgl: false });
  const problem = screen.page.locator('#problem');
  await until(async () => (await screen.brightness(500, 300)) > LIT, 'the first picture');

  writeFileSync(path, line(500).replace('GEVM', 'GEVX'));
  await untilText(problem, /GEVX/);
  assert.ok(await problem.isVisible());
  assert.match(await problem.textContent(), /my déjà vu\.s:2/);
  assert.deepEqual(await linesOf(screen), new Set(['200,300 800,300']));

  // Many editors save by renaming.
  writeFileSync(`${path}~`, line(700));
  renameSync(`${path}~`, path);
  await problem.waitFor({ state: 'hidden' });
  await until(async () => (await screen.brightness(500, 700)) > LIT, 'the new picture');
});

test('a source, an image, a dump and a drawing each run when dropped', async (t) => {
  const page = await openPage(t, (await serve(t)).url, { webgl: false });
  await button(page, 'Open').waitFor();
  const image = Buffer.from(IMAGE_HEX.replaceAll(' ', ''), 'hex');
  const level = new Set(['200,600 800,600']);
  assert.deepEqual(await linesOf(await runDropped(page, 'LINE.BIN', image, 'IBM 2250')), level);
  assert.deepEqual(await linesOf(await runDropped(page, 'listing.txt', IMAGE_HEX)), level);
  const utf16 = Buffer.from(`\ufeff${line(600).replaceAll('\n', '\r\n')}`, 'utf16le');
  assert.deepEqual(await linesOf(await runDropped(page, 'a & b?.s', utf16)), level);
  assert.equal(await page.locator('#title').textContent(), 'a & b?.s');

  for (const [name, contents] of [
    ['slope.svg', '<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 90L90 0" stroke="black"/></svg>'],
    ['slope.dxf', '0,SECTION,2,ENTITIES,0,LINE,8,0,10,0,20,0,11,90,21,90,0,ENDSEC,0,EOF,'.replaceAll(',', '\n')],
  ]) {
    const [{ from, to }] = await (await runDropped(page, name, contents)).drawn();
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    assert.ok(Math.abs(dx) > 800 && Math.abs(dx - dy) <= 1, `${name} rises across the tube, not from ${from} to ${to}`);
  }
});

test('a file that cannot run is refused by name, and the page stays as it was', async (t) => {
  const screen = await openConsole(t, await serveSource(t, line(300)), { webgl: false, allow: REFUSED_FILE });
  for (const [name, contents, reason] of [
    ['nothing.s', '', /nothing\.s.*empty/],
    ['wrong.s', line(300).replace('GEVM', 'GEVX'), /GEVX/],
    ['letter.svg', 'Dear Sir,', /letter\.svg/],
  ]) {
    await drop(screen.page, name, contents);
    await untilText(screen.page.getByRole('alert'), reason);
  }
  assert.deepEqual(await linesOf(screen), new Set(['200,300 800,300']));
});

test('what the record button saves plays again, stroke for stroke', async (t) => {
  const live = await openConsole(t, await serveSource(t, FIELD), { webgl: false });
  const { page } = live;
  /** What is drawn in the 100 ms after `from`, with its times. */
  async function strokesOf({ call }, from) {
    await call('seek', { t_us: from });
    await call('trace', { on: true });
    await call('resume');
    const { drawn } = await call('run', { us: 150_000 });
    return drawn.filter(({ t_us }) => t_us > from + 1000 && t_us < from + 100_000);
  }

  await button(page, 'Record').click();
  await page.locator('.recording[aria-pressed=true]').waitFor();
  await page.keyboard.type('ab');
  await until(async () => (await live.drawn()).some(({ code }) => code === 0xc2), 'the B');
  const from = Math.floor((await live.call('clock')).now_us);
  await live.call('run', { us: 150_000 });
  const { name, bytes } = await saved(page, 'Record');
  assert.match(name, /\.lprec$/);
  const original = await strokesOf(live, from);
  assert.deepEqual(new Set(original.map(({ code }) => code).filter(Boolean)), new Set([0xc1, 0xc2]));

  assert.deepEqual(await strokesOf(await runDropped(page, name, bytes), from), original);
});

test("markup in a file's name, a source or an error stays text", async (t) => {
  const markup = '<img src=x onerror=alert(1)><b>bold';
  const page = await openPage(t, (await serveSource(t, line(300))).url, { webgl: false, allow: REFUSED_FILE });
  await button(page, 'Open').waitFor();
  const staysText = async (selector) => {
    await untilText(page.locator(selector), new RegExp(markup.replace(/[()]/g, '\\$&')));
    assert.equal(await page.locator('img[src=x], b').count(), 0);
  };
  await drop(page, `${markup}.s`, line(300).replace('GEVM', 'GEVX'));
  await staysText('.notice');
  await runDropped(page, `${markup}.s`, line(300).replace('GEVM', `GEVM ; ${markup}`));
  await staysText('#title');
  assert.ok((await page.title()).startsWith(markup));
  await button(page, 'Debugger').click();
  await staysText('.listing');
  await page.locator('.row', { hasText: 'GEVM' }).locator('.text').click();
  await staysText('.explanation');
});

test('a whole job opens as it is, and its order programs can be chosen', async (t) => {
  const page = await openPage(t, (await serve(t)).url, { webgl: false });
  await page.locator('input[type=file]').waitFor({ state: 'attached' });
  const job = readFileSync(new URL('../../crates/asm/tests/asm/job.asm', import.meta.url));
  const screen = await runDropped(page, 'signs.mac', job);
  await untilText(page.locator('#notices'), /left out.*GCGRID/s);
  await until(async () => (await linesOf(screen)).has('100,100 900,100'), 'the frame');
  await page.getByLabel('Order program').selectOption('2: CROSS at line 42');
  await until(async () => String([...(await linesOf(screen))]) === '240,241 260,241', 'the cross alone');
});
