// A recording gives the same strokes natively and in the site, whichever made it.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { BINARY, consoleOf, openConsole, SITE_ONLY, scratchFile, serveSite } from './harness.js';

/** For each system, the span of the pen's coordinates and some keys. */
const HANDS = {
  ibm2250: { low: 0, high: 1023, keys: ['PF6', 'PF11', 'PF12', 'PF13', 'PF4', 'PF5', 'A', 'END'] },
  cdc270: { low: -1400, high: 1400, keys: ['K1', 'K3', 'K4', 'K5', 'K7', 'K14'] },
  xds7580: { low: 0, high: 1023, keys: ['A', 'INT1', 'FS1', 'FS2'] },
  ta22: { low: 0, high: 700, keys: ['A', '1', 'START1'] },
};

/** Work whose shapes come from sines and their kin. */
const CURVES = [
  ['draft_open', { name: 'a.svg', text: '<svg><path transform="rotate(17)" d="M9 9A40 25 30 1 0 70 40Z"/></svg>' }],
  ...['GEAR', '0,0', '40<33', '23', '', 'ARC', '5,5', '31<17', '31<140', 'all', 'ROTATE', '0,0', '21.5', 'FIT'].map(
    (text) => ['draft_type', { text }],
  ),
  ['draft_view', { zoom_by: -3 }],
];

/** The same seeded drags and keys every time, with `restUs` of emulated time after each. */
function script(exhibit, device, count, restUs) {
  let seed = 2250;
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  const { low, high, keys } = HANDS[device];
  const [place, near] = [() => low + random() * (high - low), (at) => at + (random() - 0.5) * 90];
  const gesture = () => {
    const [x, y] = [place(), place()];
    return [
      ['key', { key: keys[Math.floor(random() * keys.length)] }],
      ['pen', { x, y, switch: true, glide_us: 0 }],
      ['pen', { x: near(x), y: near(y), switch: false, glide_us: restUs / 2 }],
      ['run', { us: restUs }],
    ];
  };
  return [...(exhibit === 'drafting' ? CURVES : []), ...Array.from({ length: count }, gesture).flat()];
}

/** The results of these calls on `lightpen link FILE`. */
function natively(file, calls) {
  const input = calls.map(([method, params], id) => JSON.stringify({ jsonrpc: '2.0', id, method, params })).join('\n');
  const lines = String(execFileSync(BINARY, ['link', file], { input, maxBuffer: 1 << 28 })).trim();
  // The page's results come through `JSON.stringify`, which drops the sign of a zero.
  return lines.split('\n').map((line) => JSON.parse(line, (_, value) => (value === 0 ? 0 : value)).result);
}

/** Calls that start a trace at `t_us`. The last gives each stroke of the refresh that ends there. */
const look = (t_us) => [
  ['seek', { t_us }],
  ['trace', { on: true }],
  ['picture', {}],
];

async function assertSameStrokes(screen, file, endUs, exhibit) {
  const from = Math.floor(endUs) - 250_000;
  const [, , picture, { drawn }] = natively(file, [...look(from), ['run', { us: 200_000 }]]);
  // The appendix has a move and one line.
  assert.ok(picture.strokes.length > (exhibit === 'appendix' ? 1 : 10) && drawn.length > 0, `${exhibit} draws`);
  let inSite;
  for (const [method, params] of look(from)) inSite = await screen.call(method, params);
  assert.deepEqual(inSite, picture, exhibit);
  await screen.call('resume');
  const following = (await screen.call('run', { us: 220_000 })).drawn;
  const early = (elements) => elements.filter(({ t_us }) => t_us > from + 2000 && t_us < from + 190_000);
  const byConsole = (elements) => early(elements).toSorted((a, b) => a.console - b.console);
  assert.deepEqual(byConsole(following), byConsole(drawn), exhibit);
}

async function forEachExhibit(t, check) {
  const site = await serveSite(t);
  const { page } = await openConsole(t, site, { machine: 'box', webgl: false, viewport: { width: 800, height: 480 } });
  const { systems } = await page.evaluate(async () => (await import('./lib/backend.js')).backend.gallery());
  for (const { device, exhibits } of systems) for (const { name } of exhibits) await check(site, page, name, device);
}

test("a native recording of each exhibit plays alike in the site, to a minute's end", SITE_ONLY, async (t) => {
  await forEachExhibit(t, async (site, page, exhibit, device) => {
    const calls = [['record', { on: true }], ...script(exhibit, device, 100, 600_000), ['record', { on: false }]];
    const results = natively(exhibit, calls);
    if (exhibit === 'drafting') assert.ok(results.slice(0, CURVES.length).every(Boolean), 'the curves are drawn');
    const file = scratchFile(t, 'take.lprec', results.at(-1).recording);
    await page.goto(site.url);
    await page.setInputFiles('input[type=file]', file);
    await assertSameStrokes(await consoleOf(page), file, results.at(-2).now_us, exhibit);
  });
});

test("the site's recording of each exhibit plays alike natively", SITE_ONLY, async (t) => {
  await forEachExhibit(t, async (site, page, exhibit, device) => {
    await page.goto(`${site.consolePage}?machine=${exhibit}`);
    const screen = await consoleOf(page);
    await screen.call('record', { on: true });
    for (const [method, params] of script(exhibit, device, 4, 300_000)) await screen.call(method, params);
    const { now_us } = await screen.call('pause');
    const file = scratchFile(t, 'take.lprec', (await screen.call('record', { on: false })).recording);
    await assertSameStrokes(screen, file, now_us, exhibit);
  });
});
