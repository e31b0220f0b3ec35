import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openConsole, serve, until } from './harness.js';

/** The outer wall of the right inboard main tank, which at first only console 2 shows. */
const TANK = [660, 20];
/** The right front spar, which at first only console 1 shows. */
const SPAR = [1000, -89];
const TWO_BANDS_BUTTON = [-790, 946];

/** The levels of the beam's strokes near a place. The accumulators, which `drawn` gives, run a step ahead of it. */
async function levels(screen, console, [x, y]) {
  const near = ({ to }) => Math.hypot(to[0] - x, to[1] - y) < 14;
  const drawn = (await screen.drawn(34_000)).filter((element) => element.console === console && near(element));
  return new Set(drawn.map(({ level }) => level));
}

const caption = (screen) => screen.page.locator('.band-caption').textContent();

test('a graphic is picked on console 2 while console 1 is open in another page', async (t) => {
  const server = await serve(t, ['airliner']);
  const first = await openConsole(t, server, { console: 1, webgl: false, deviceScaleFactor: 3 });
  const second = await openConsole(t, server, { console: 2, visitor: first.visitor });
  await until(async () => (await second.brightness(...TANK)) > 60, 'the tank on console 2');
  await until(async () => (await first.brightness(...SPAR)) > 60, 'the spar on console 1');
  assert.deepEqual(await levels(second, 2, TANK), new Set(['normal']));

  // The host reads the ID bytes, and draws that part over again, bright, for this console alone.
  await second.click(...TANK);
  await until(async () => (await levels(second, 2, TANK)).has('bright'), 'the picked tank');
  const { entries } = await second.call('log');
  const reads = entries.filter(({ text }) => /^Read X 6\d\d, .*end of record$/.test(text));
  assert.deepEqual(new Set(reads.map(({ console }) => console)), new Set([2]));
  assert.deepEqual(await levels(first, 1, TANK), new Set());
  const glow = await first.brightness(...TANK);
  assert.ok(glow < 60, `console 1 shows ${glow} there`);

  await second.key('K1').click();
  await until(async () => !(await levels(second, 2, TANK)).has('bright'), 'ACCEPT to clear the pick');

  await t.test('a latched key adds a layer, and stays down when the page loses the focus', async () => {
    await first.page.keyboard.press('4');
    await until(async () => (await first.brightness(...TANK)) > 60, 'the tank on console 1');
    await first.page.evaluate(() => dispatchEvent(new Event('blur')));
    assert.deepEqual((await first.call('panel', { console: 1 })).down, ['K4']);
    await until(async () => (await first.key('K4').getAttribute('aria-pressed')) === 'true', 'the latch');
  });

  await t.test('a light button chains one console over two bands', async () => {
    await second.click(...TWO_BANDS_BUTTON);
    await until(async () => (await caption(second)) === 'Bands 1 + 2: 15 frames a second', 'the chain');
    assert.equal(await caption(first), 'Band 0: 30 frames a second');
  });
});
