// Small programs for the IBM 2250, whose pictures the tests of the page know by heart.

import { scratchFile, serve } from './harness.js';

/** IBM's macros count four to a raster unit. */
const at = (x, y) => `${4 * x},${4 * y}`;

const program = (...statements) =>
  ['TOP      GSRT', ...statements.map((statement) => `         ${statement}`), '         GTRU  TOP', ''].join('\n');

/** Lines 4, 5 and 6 draw the base, the right side and the left side. */
export const TRIANGLE = program(
  'GEVM',
  `GDV   ${at(200, 200)},B`,
  `GDV   ${at(800, 200)},U    BASE`,
  `GDV   ${at(500, 800)},U    RIGHT`,
  `GDV   ${at(200, 200)},U    LEFT`,
);
export const ON_BASE = [500, 200];
export const ON_RIGHT_SIDE = [650, 500];
export const ON_LEFT_SIDE = [350, 500];

/** One level line, from x 200 to 800. */
export const line = (y) => program('GEVM', `GDV   ${at(200, y)},B`, `GDV   ${at(800, y)},U`);

export const points = (positions) => program('GEPM', ...positions.map(([x, y]) => `GDV   ${at(x, y)},U`));

/** Twenty places to type in, with the cursor at the first. */
export const FIELD = program('GEVM', `GDV   ${at(100, 500)},B`, 'GECF  L', 'CURSOR', `GTXT  '${' '.repeat(20)}'`);

/** Runs `source` as the main machine. */
export const serveSource = (t, source, ...args) => serve(t, [scratchFile(t, 'test.s', source), ...args]);

/** A pixel that is brighter than this is lit, and one on unlit glass is far darker. */
export const LIT = 90;
