// The drafting program, worked with the pen, the keys and the typewriter.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  button,
  consoleOf,
  IN_SITE,
  openConsole,
  saved,
  scratch,
  scratchFile,
  serve,
  until,
  untilText,
} from './harness.js';

const state = (screen) => screen.call('draft_state');
const entities = async (screen) => (await screen.call('draft_list')).entities;
const untilCount = (screen, count) => until(async () => (await entities(screen)).length === count, `${count} entities`);

/** Long enough for the program to find the pen, and to see it go. */
const settle = (screen) => screen.call('run', { us: 450_000 });

/** A console whose program has had the time to erase its drum, before which it finds no pen. */
async function sitAt(t, server, options) {
  const screen = await openConsole(t, server, { webgl: false, ...options });
  await settle(screen);
  return screen;
}

async function touch(screen, label) {
  const { x, y } = (await state(screen)).controls.find((control) => control.label === label);
  await screen.click(x, y);
  await settle(screen);
}

/** Where a point of the drawing is on the tube. */
async function onTube(screen, point) {
  const { view, scale } = await state(screen);
  return point.map((at, axis) => (at - view.centre[axis]) * scale + view.frame.centre[axis]);
}

async function drag(screen, from, to) {
  const [start, end] = [await onTube(screen, from), await onTube(screen, to)];
  await screen.point(...start);
  await screen.page.mouse.down();
  await screen.call('run', { us: 200_000 });
  await screen.move(start, end, 1500);
  await screen.call('run', { us: 200_000 });
  await screen.page.mouse.up();
  await settle(screen);
}

/** Touches each of these points of the drawing, none of which needs to be exact. */
async function touchAt(screen, ...points) {
  for (const point of points) {
    await screen.click(...(await onTube(screen, point)));
    await settle(screen);
  }
}

async function type(screen, ...lines) {
  const typewriter = screen.page.getByRole('textbox', { name: 'Typewriter' });
  for (const line of lines) {
    await typewriter.fill(line);
    await typewriter.press('Enter');
  }
  await typewriter.blur();
}

/** The model space of a DXF file, as sorted lines of a type and the values of its geometry's group codes. */
function readDxf(text) {
  const codes = { LINE: [10, 20, 11, 21], CIRCLE: [10, 20, 40], ARC: [10, 20, 40, 50, 51] };
  const lines = text.slice(text.indexOf('ENTITIES')).split(/\r?\n/).slice(1);
  const found = [];
  for (let at = 0; lines[at + 1] !== 'ENDSEC'; at += 2) {
    if (Number(lines[at]) === 0) found.push({ type: lines[at + 1] });
    else found.at(-1)[Number(lines[at])] = Math.round(lines[at + 1] * 1e4) / 1e4;
  }
  return found.map((entity) => [entity.type, ...codes[entity.type].map((code) => entity[code])].join(' ')).sort();
}

/** A lug 80 long and 40 high, with a round end, a fillet and a hole. */
const bracket = (y) => [
  `LINE 60 ${y} 0 ${y}`,
  `LINE 0 ${y} 0 ${y + 30}`,
  `LINE 10 ${y + 40} 60 ${y + 40}`,
  `ARC 60 ${y + 20} 20 270 90`,
  `ARC 10 ${y + 30} 10 90 180`,
  `CIRCLE 60 ${y + 20} 6.25`,
];

test('a bracket is drawn to size, grouped, copied, saved and exported', async (t) => {
  const home = scratch(t);
  const start = () => serve(t, [], { command: 'draft', env: { XDG_DATA_HOME: home } });
  const server = await start();
  let screen = await sitAt(t, server, { viewport: { width: 1400, height: 900 } });
  const { page } = screen;

  await touch(screen, 'LINE');
  await type(screen, '60,0', '0,0', '@0,30', '', '10,40', '50<0');
  await touch(screen, 'ARC');
  await type(screen, '60,20', '60,0', '60,40', '10,30', '10,40', '0,30');
  await touch(screen, 'CIRCLE');
  await touchAt(screen, [60, 20]);
  await type(screen, '6.25');
  assert.deepEqual([(await state(screen)).proposed, (await entities(screen)).length], [1, 5], 'it waits for ACCEPT');
  await screen.key('K1').click();
  await untilCount(screen, 6);

  await touch(screen, 'PICK');
  await drag(screen, [-20, -20], [100, 60]);
  assert.equal((await state(screen)).picks.length, 6);
  await button(page, 'Group').click();
  await untilCount(screen, 7);
  await touch(screen, 'COPY');
  await type(screen, '@0,-70', '');
  await untilCount(screen, 14);

  const { scale } = await state(screen);
  await touch(screen, 'ZOOM +');
  assert.ok(Math.abs((await state(screen)).scale / scale - Math.SQRT2) < 1e-9);
  await until(async () => (await screen.brightness(...(await onTube(screen, [30, -70])))) > 60, 'the copy to glow');
  await page.keyboard.press('Control+z');
  await untilCount(screen, 7);
  await touch(screen, 'REDO');
  await untilCount(screen, 14);

  const drawing = await entities(screen);
  const file = await saved(page, 'Save');
  await page.reload();
  screen = await consoleOf(page);
  assert.deepEqual(await entities(screen), drawing);
  await touch(screen, 'NEW');
  await untilCount(screen, 0);
  const chooser = page.locator('.drafting input[type=file]');
  await chooser.setInputFiles(scratchFile(t, file.name, file.bytes));
  await untilCount(screen, 14);
  await chooser.setInputFiles(scratchFile(t, 'cut.json', file.bytes.subarray(0, 300)));
  await untilText(page.locator('#notices'), /cut\.json: damaged drawing/);
  assert.deepEqual(await entities(screen), drawing);

  const washer = '0,SECTION,2,ENTITIES,0,CIRCLE,40,2,0,ENDSEC,0,EOF'.replaceAll(',', '\n');
  await chooser.setInputFiles(scratchFile(t, 'washer.dxf', washer));
  await button(page, 'Choose its unit').click();
  await button(page, 'Inches').click();
  await until(async () => (await entities(screen))[0].radius === 50.8, 'the washer in inches');
  await type(screen, 'undo', 'undo');
  await untilCount(screen, 14);

  assert.deepEqual(readDxf(String((await saved(page, 'DXF')).bytes)), [...bracket(0), ...bracket(-70)].sort());
  const svg = String((await saved(page, 'SVG')).bytes);
  for (const y of [-20, 50]) assert.ok(svg.includes(`<circle cx="60" cy="${y}" r="6.25"`), svg);
  assert.equal(svg.match(/A ?20[ ,]20/g).length, 2, svg);

  await screen.call('run', { us: 2_000_000 });
  await page.close();
  // The site's worker ends with its last tab.
  if (!IN_SITE) await server.stop('SIGKILL');
  const options = IN_SITE ? { visitor: screen.visitor } : { webgl: false };
  assert.deepEqual(await entities(await openConsole(t, IN_SITE ? server : await start(), options)), drawing);
});

test("the guide's flanged plate is drawn from its sizes alone", async (t) => {
  const server = await serve(t, [], { command: 'draft' });
  const screen = await sitAt(t, server, { viewport: { width: 1100, height: 800 } });
  /** Each step is a light button, a point to touch, or a line to type. */
  async function follow(...steps) {
    for (const step of steps) {
      if (Array.isArray(step)) await touchAt(screen, step);
      else if (/^[A-Z]/.test(step)) await touch(screen, step);
      else await screen.page.keyboard.type(`${step}\n`);
    }
  }
  await follow('RECT', '0,0', '160,60', 'FIT', 'ZOOM -');
  await follow('CIRCLE', [81, 61], '35', 'TRIM', [80, 26], [80, 61], 'CIRCLE', [79, 61], '20');
  await follow('OFFSET', '18', [60, 1], [60, 9], '45', [1, 40], [9, 40], [159, 40], [150, 40]);
  await follow('CIRCLE', [46, 19], '6', [114, 17], '6', 'DELETE', [80, 18], [45, 40], [115, 40]);
  await follow('LINE', [45, 25], [115, 25], [45, 11], [115, 11], 'TRIM', [51, 18], [109, 18]);
  await follow('FILLET', [25, 60], [55, 85], '12', [135, 60], [105, 85], '');
  await follow([30, 0], [0, 30], '10', [130, 0], [160, 30], '');
  await follow('VALUE', [1, 61], [159, 61], [80, 110], 'DIAMETER', [94, 74], [125, 95]);
  await follow('RADIUS', [157, 3], [170, -12], 'VALUE', [45, 19], [115, 19], [80, -14], 'ACCEPT');

  // The flange's fillets have their centres 35 + 12 from the flange's, and 12 above it.
  const [along, rise] = [Math.sqrt(47 ** 2 - 12 ** 2), (Math.asin(12 / 47) * 180) / Math.PI];
  const expected = [
    ['LINE', 10, 0, 150, 0],
    ['LINE', 160, 10, 160, 60],
    ['LINE', 160, 60, 80 + along, 60],
    ['LINE', 80 - along, 60, 0, 60],
    ['LINE', 0, 60, 0, 10],
    ['ARC', 80, 60, 35, rise, 180 - rise],
    ['ARC', 80 - along, 72, 12, 270, 360 - rise],
    ['ARC', 80 + along, 72, 12, 180 + rise, 270],
    ['ARC', 10, 10, 10, 180, 270],
    ['ARC', 150, 10, 10, 270, 0],
    ['CIRCLE', 80, 60, 20],
    ['LINE', 45, 24, 115, 24],
    ['LINE', 45, 12, 115, 12],
    ['ARC', 45, 18, 6, 90, 270],
    ['ARC', 115, 18, 6, 270, 90],
  ];
  const drawn = (await entities(screen)).filter(({ type }) => type !== 'value');
  const found = drawn.map(({ type, from = [], to = [], centre = [], radius = [], start, sweep }) =>
    [type.toUpperCase(), from, to, centre, radius, type === 'arc' ? [start, (start + sweep + 1e-6) % 360] : []].flat(),
  );
  const rounded = (rows) =>
    rows.map(([type, ...sizes]) => [type, ...sizes.map((it) => it.toFixed(2))].join(' ')).sort();
  assert.deepEqual(rounded(found), rounded(expected));
  const svg = (await screen.call('draft_save', { format: 'svg' })).text;
  assert.deepEqual(svg.match(/[^>]+(?=<\/text>)/g).sort(), ['160', '70', 'R10', 'Ø40']);
});

test('typing never gives a wrong size, wherever the focus is', async (t) => {
  const screen = await sitAt(t, await serve(t, [], { command: 'draft' }));
  const { page } = screen;
  const line = page.getByRole('textbox', { name: 'Typewriter' });
  const untilEmpty = () => until(async () => (await line.inputValue()) === '', 'an empty line');
  await page.keyboard.type('circle\n0,0\n12');
  await touch(screen, 'ACCEPT');
  await untilEmpty();
  await page.keyboard.type('50,0\n1 1/2\n\n');
  await untilCount(screen, 2);
  assert.deepEqual(
    (await entities(screen)).map(({ radius }) => radius),
    [12, 1.5],
  );

  await page.keyboard.type('gear\n0,-90\n40\n5\n');
  await untilText(page.locator('.typewriter p'), /FROM 6 TO 200/);
  await settle(screen);
  await page.keyboard.type('8\n\n');
  await untilCount(screen, 5);
  assert.equal((await entities(screen))[2].points.length, 8 * 16);

  await page.keyboard.press('Control+z');
  await untilCount(screen, 2);
  await page.keyboard.press('Control+Shift+Z');
  await untilCount(screen, 5);
  await page.keyboard.type('t\n0,50\nPLATE');
  await touch(screen, 'UNDO');
  await touch(screen, 'REDO');
  assert.equal((await entities(screen))[5].text, 'PLATE');
  await untilEmpty();
  await page.keyboard.type('l\n0,0\n9,9\n');
  await page.keyboard.press('Escape');
  assert.deepEqual([(await state(screen)).proposed, (await entities(screen)).length], [0, 6]);

  const name = page.getByRole('textbox', { name: 'The name of the drawing' });
  for (const [key, title] of Object.entries({ S: 'Caps Lock', ы: 'Cyrillic' })) {
    await name.fill('');
    await name.pressSequentially(title);
    const download = page.waitForEvent('download');
    await name.dispatchEvent('keydown', { key, code: 'KeyS', ctrlKey: true });
    assert.equal((await download).suggestedFilename(), `${title}.json`);
  }
});

test("a visitor follows the gallery's hint through a line, a circle and a move", async (t) => {
  const screen = await sitAt(t, await serve(t), { machine: 'drafting' });
  const before = (await entities(screen)).length;
  const { view, scale } = await state(screen);
  const corner = (x, y) => [view.centre[0] + x / scale, view.centre[1] + y / scale];
  await drag(screen, corner(-1250, -1250), corner(-700, -1250));
  await touch(screen, 'CIRCLE');
  await drag(screen, corner(-1000, -950), corner(-850, -950));
  await touch(screen, 'MOVE');
  const [line, circle] = (await entities(screen)).slice(before);
  assert.deepEqual([line.type, circle.type], ['line', 'circle']);
  assert.ok(Math.abs(circle.radius * scale - 150) < 30, `a radius of ${circle.radius}`);

  await drag(screen, corner(-1150, -950), corner(-950, -950));
  const moved = (await entities(screen)).find(({ address }) => address === circle.address);
  assert.ok(Math.abs((moved.centre[0] - circle.centre[0]) * scale - 200) < 30, `moved to ${moved.centre}`);
});
