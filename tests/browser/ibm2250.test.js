// The 2250's exhibits, worked with a real pointer and keyboard. What the beam draws is read over the page's own link.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, consoleOf, openConsole, openPage, SITE_ONLY, serve, until } from './harness.js';

/** Raster units a second: about six inches of the real tube. */
const HAND_SPEED = 500;
/** The tracker holds to a raster unit on each axis, and a small window's pixel is two more. */
const SLACK = 4;
/** The sketch pad's light buttons are below this. */
const TOOLBAR = 72;
/** The 2250's characters from EBCDIC C1, D1, E2 and F0 on. */
const RUNS = { 193: 'ABCDEFGHI', 209: 'JKLMNOPQR', 226: 'STUVWXYZ', 240: '0123456789' };
const LETTERS = new Map(Object.entries(RUNS).flatMap(([from, run]) => [...run].map((c, n) => [Number(from) + n, c])));

const WINDOWS = [
  { viewport: { width: 1440, height: 900 }, deviceScaleFactor: 1 },
  { viewport: { width: 800, height: 480 }, deviceScaleFactor: 2 },
];

const isNear = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) <= SLACK;
const joins = (from, to) => (line) => line.kind === 'vector' && isNear(line.from, from) && isNear(line.to, to);
const spell = (letters) => letters.map(({ code }) => LETTERS.get(code)).join('');

/** Two refreshes of one console, so that each line of writing is there once from its start. */
async function look(screen, console = 0) {
  return (await screen.drawn(50_000)).filter((element) => element.console === console);
}

const lettersOf = (drawn) => drawn.filter(({ code }) => LETTERS.has(code));
const sees = (screen, wanted, what) => until(async () => (await look(screen)).some(wanted), what);

/** Waits for these words, whatever the spaces and marks between them. */
function reads(screen, words, console) {
  return until(async () => spell(lettersOf(await look(screen, console))).includes(words.replace(/\W/g, '')), words);
}

async function touchButton(screen, word) {
  const letters = lettersOf(await look(screen)).filter(({ from }) => from[1] < TOOLBAR);
  await screen.click(...letters[spell(letters).indexOf(word) + 1].from);
}

/** The middle of the tracking cross: its left arm runs from 10 to 26 raster units out. */
async function findCross(screen) {
  const arms = (await look(screen)).filter(({ from, to }) => from[0] - to[0] === 16 && from[1] === to[1]);
  assert.ok(arms.length > 0, 'the tracking cross is shown');
  return [arms.at(-1).from[0] + 10, arms.at(-1).from[1]];
}

async function openFromGallery(t, options) {
  const page = await openPage(t, (await serve(t)).url, { webgl: false, ...options });
  await page.locator('a[href*="console"]').first().click();
  return consoleOf(page);
}

for (const options of WINDOWS) {
  const { viewport, deviceScaleFactor } = options;
  test(`a visitor draws, erases and signs at ${viewport.width}×${viewport.height}, density ${deviceScaleFactor}`, async (t) => {
    const screen = await openFromGallery(t, options);
    const { mouse, keyboard } = screen.page;
    await reads(screen, 'SKETCH PAD');

    const [start, corner, end] = [await findCross(screen), [600, 880], [340, 850]];
    await screen.point(...start);
    await mouse.down();
    await screen.call('run', { us: 75_000 });
    const { next: since } = await screen.call('log');
    await screen.move(start, corner, HAND_SPEED);
    await sees(screen, joins(start, corner), 'the rubber band');
    await screen.move(corner, end, HAND_SPEED);
    await sees(screen, joins(start, end), 'the rubber band to move');
    assert.ok(isNear(await findCross(screen), end), 'the cross has followed');
    const { entries } = await screen.call('log', { since });
    assert.deepEqual(
      entries.filter(({ text }) => /Interrupt|Write/.test(text)),
      [],
      'the host took no part',
    );
    await mouse.up();

    const middle = [0, 1].map((axis) => (start[axis] + end[axis]) / 2);
    await touchButton(screen, 'ERASE');
    await reads(screen, 'TOUCH A LINE');
    assert.ok((await look(screen)).some(joins(start, end)), 'the line stays when the pen has gone');
    await until(async () => (await screen.brightness(...middle)) > 100, 'the line to glow');
    const horizon = joins([12, 330], [1011, 330]);
    await screen.click(...middle);
    await until(async () => !(await look(screen)).some(joins(start, end)), 'the line to go');
    assert.ok((await look(screen)).some(horizon), 'the other lines stay');

    await keyboard.type('Ivan 63');
    await reads(screen, 'NAME IVAN 63');
    await keyboard.press('Enter');
    await reads(screen, 'SIGNED: IVAN 63');
  });
}

test('two people join the duel, each at a console of their own', async (t) => {
  const server = await serve(t, ['duel']);
  const first = await openConsole(t, server, { console: 0, webgl: false });
  const second = await openConsole(t, server, { console: 1, visitor: first.visitor });
  await reads(first, 'PRESS A LIT KEY TO FLY THE DART', 0);
  await first.page.keyboard.press('ArrowLeft');
  await reads(first, 'A SECOND PLAYER MAY JOIN', 0);
  await second.key('PF12').click();
  await reads(second, 'YOU FLY THE MANTA, AGAINST CONSOLE 0', 1);
});

/** Puts a second console beside this one, by `way`, and has one person take the keyboard and another the pointer. */
async function duelSideBySide({ page }, way) {
  await way.click();
  const frames = await until(() => page.frames().length === 3 && page.frames().slice(1), 'two frames');
  const [first, second] = await Promise.all(frames.map((frame) => consoleOf(page, frame)));
  await second.key('PF12').click();
  await page.keyboard.press('ArrowLeft');
  await reads(second, 'YOU FLY THE MANTA, AGAINST CONSOLE 0', 1);
  return first;
}

test('the duel is played side by side, which outlasts a reload and can be left', async (t) => {
  const screen = await openConsole(t, await serve(t, ['duel']), { webgl: false });
  const { page } = screen;
  const { now_us: before } = await screen.call('run', { us: 1_500_000 });
  const first = await duelSideBySide(screen, button(page, 'Side by side'));
  assert.ok((await first.call('clock')).now_us > before, 'it is the same machine');

  await page.evaluate(() => history.back());
  await until(() => page.frames().length === 1, 'one console');
  await consoleOf(page);
  await page.evaluate(() => history.forward());
  await until(() => page.frames().length === 3, 'two consoles again');

  await page.reload();
  await button(page.frameLocator('iframe').last(), 'Side by side').click();
  await until(() => page.frames().length === 2 && /console=1$/.test(page.url()), 'the second console alone');
  await consoleOf(page, page.frames()[1]);
  await page.frameLocator('iframe').getByRole('link', { name: 'lightpen' }).click();
  await page.locator('.preview.live').first().waitFor();
});

test("without shared workers, a console's link opens it beside the first", SITE_ONLY, async (t) => {
  const screen = await openConsole(t, await serve(t, ['duel']), { webgl: false, before: 'delete window.SharedWorker' });
  await duelSideBySide(screen, screen.page.getByRole('link', { name: 'Console 1' }));
});
