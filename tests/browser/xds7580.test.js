// The 7580's exhibits, worked with the gun and the keys.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openConsole, serve, until } from './harness.js';

/** The menu's entries, from the left, each 93 raster units wide. */
const MENU = ['switch', 'clock', 'and', 'or', 'not', 'nand', 'nor', 'xor', 'flip', 'lamp'];
/** From a part's middle to its pins. */
const PIN = 56;

/** One press of the trigger, and time for the program to see that it is over. */
async function shoot(screen, x, y) {
  await screen.click(x, y);
  await screen.call('run', { us: 300_000 });
}

const parts = async (screen) => (await screen.call('circuit')).parts;

/** The levels of the level lines that pass through a place. */
async function levelsAt(screen, x, y) {
  const passes = ({ from, to }) => from[1] === y && to[1] === y && (from[0] - x) * (to[0] - x) < 0;
  return [...new Set((await screen.drawn(40_000)).filter(passes).map(({ level }) => level))].join();
}

test('a circuit of two gates is built and toggled', async (t) => {
  const screen = await openConsole(t, await serve(t, ['logic']), { webgl: false });
  await screen.key('RESET').click();
  await until(async () => (await parts(screen)).length === 0, 'a clear sheet');

  // Nothing is lit where the parts go, so only the raster can find the gun there.
  const wanted = [
    { kind: 'switch', at: [112, 720] },
    { kind: 'switch', at: [112, 400] },
    { kind: 'and', at: [400, 560] },
    { kind: 'not', at: [656, 560] },
    { kind: 'lamp', at: [896, 560] },
  ];
  for (const [index, { kind, at }] of wanted.entries()) {
    await shoot(screen, 46 + 93 * MENU.indexOf(kind), 70);
    await shoot(screen, ...at);
    await until(async () => (await parts(screen)).length > index, `the ${kind}`);
  }
  const wires = [
    [0, 2, 16],
    [1, 2, -16],
    [2, 3, 0],
    [3, 4, 0],
  ];
  for (const [driver, load, rise] of wires) {
    const [from, to] = [wanted[driver].at, wanted[load].at];
    await shoot(screen, from[0] + PIN, from[1]);
    await shoot(screen, to[0] - PIN, to[1] + rise);
  }
  const inputs = [[], [], [0, 1], [2], [3]];
  assert.deepEqual(
    (await parts(screen)).map(({ kind, at, inputs }) => ({ kind, at, inputs })),
    wanted.map((part, index) => ({ ...part, inputs: inputs[index] })),
  );

  // The truth table of NOT (A AND B), read from the wires after each gate.
  for (const [thrown, and, not] of [
    [0, 'normal', 'bright'],
    [1, 'bright', 'normal'],
    [0, 'normal', 'bright'],
  ]) {
    await shoot(screen, ...wanted[thrown].at);
    const wires = async () => [await levelsAt(screen, 530, 560), await levelsAt(screen, 780, 560)].join();
    await until(async () => (await wires()) === `${and},${not}`, wires);
  }

  await screen.page.keyboard.type('a#');
  await until(async () => (await parts(screen))[0].name === 'Aπ', 'the name');
});

test('the switches, the knobs and the power work', async (t) => {
  const screen = await openConsole(t, await serve(t, ['glyphs']), { webgl: false });
  await screen.key('FS16').click();
  await until(async () => (await screen.key('FS16').getAttribute('aria-pressed')) === 'true', 'the upper lamp');
  assert.equal((await screen.call('rd', { address: 0xbc40 })).data & 0xffff, 1);

  // The stem of the A, which is the first glyph.
  const stem = [56, 908];
  const [before] = await screen.toPage(...stem);
  await screen.page.getByRole('slider', { name: 'H position' }).press('PageUp');
  assert.ok((await screen.toPage(...stem))[0] > before + 20, 'the picture has moved right');
  await until(async () => (await screen.brightness(...stem)) > 100, 'the stem, where the gun would aim for it');

  await screen.page.getByRole('button', { name: 'Push on' }).click();
  await until(async () => (await screen.brightness(...stem)) < 40, 'a dark tube');
});
