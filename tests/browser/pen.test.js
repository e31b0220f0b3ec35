// The pointer as the light pen.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openConsole, until } from './harness.js';
import { LIT, points, serveSource } from './programs.js';

/** One in each quarter of the tube, in reading order. */
const TARGETS = [
  [40, 980],
  [900, 700],
  [300, 100],
  [1000, 30],
];
const READ_XY = 0x12;

/** The middle of the light in each quarter of the tube, in CSS pixels, by a screenshot and not by the page's own sums. */
async function spotsOf(page) {
  const png = await page.screenshot();
  return page.evaluate(
    async ([base64, lit]) => {
      const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
      const context = new OffscreenCanvas(picture.width, picture.height).getContext('2d');
      context.drawImage(picture, 0, 0);
      const box = document.getElementById('tube').getBoundingClientRect();
      const [left, top, half] = [box.x, box.y, box.width / 2].map((length) => Math.round(length * devicePixelRatio));
      return [0, 1, 2, 3].map((quarter) => {
        const [x0, y0] = [left + (quarter % 2) * half, top + (quarter >> 1) * half];
        const { data } = context.getImageData(x0, y0, half, half);
        let [x, y, sum] = [0, 0, 0];
        for (let pixel = 0; pixel < half * half; pixel++) {
          const light = Math.max(data[4 * pixel + 2] - lit, 0);
          x += light * (x0 + (pixel % half) + 0.5);
          y += light * (y0 + Math.floor(pixel / half) + 0.5);
          sum += light;
        }
        return sum > 0 ? [x / sum / devicePixelRatio, y / sum / devicePixelRatio] : null;
      });
    },
    [png.toString('base64'), LIT],
  );
}

/** Keeps the `pen` messages that the page sends. */
function watchPen({ session }) {
  return session.evaluateHandle(({ connection }) => {
    const samples = [];
    const send = connection.send.bind(connection);
    connection.send = (method, params) => {
      if (method === 'pen') samples.push(params);
      send(method, params);
    };
    return samples;
  });
}

/** Opens the targets, and has the page's `run` report events as a host's does. */
async function openAsHost(t, options) {
  const screen = await openConsole(t, await serveSource(t, points(TARGETS)), { webgl: false, ...options });
  await screen.call('subscribe', { on: false });
  return screen;
}

/** Waits for the 2250 to interrupt, and gives the position at which it stopped. */
async function detected(link) {
  const interrupted = async () => (await link('run', { us: 25_000 })).events.some(({ event }) => event === 'interrupt');
  await until(interrupted, 'a pen detect');
  const { data } = await link('command', { code: READ_XY, count: 4 });
  return [0, 4].map((start) => (Number.parseInt(data.slice(start, start + 4), 16) & 0xfff) >> 2);
}

test('the pen is where the light is, at any size and density and after a change of size', async (t) => {
  const server = await serveSource(t, points(TARGETS));
  for (const [deviceScaleFactor, webgl, ...sizes] of [
    [1, false, [800, 480], [1920, 1080]],
    [1.25, true, [1001, 613]],
    [3, false, [390, 700]],
  ]) {
    const screen = await openConsole(t, server, { deviceScaleFactor, webgl, reducedMotion: 'reduce' });
    const { page } = screen;
    const samples = await watchPen(screen);
    for (const [width, height] of sizes) {
      await page.mouse.move(0, 0);
      await page.setViewportSize({ width, height });
      const spots = await until(async () => {
        const found = await spotsOf(page);
        return found.every(Boolean) && found;
      }, 'four spots of light');
      const unitsInPixel = 1024 / (await page.locator('#tube').boundingBox()).width;
      for (const [index, spot] of spots.entries()) {
        await page.mouse.move(...spot);
        const { x, y } = await samples.evaluate((all) => all.at(-1));
        const miss = Math.hypot(x - TARGETS[index][0], y - TARGETS[index][1]) / unitsInPixel;
        assert.ok(miss < 1, `${miss} pixels off ${TARGETS[index]} at ${width}×${height}×${deviceScaleFactor}`);
      }
    }
    await page.close();
  }
});

test('a click that takes no time at all is detected', async (t) => {
  const screen = await openAsHost(t);
  // With the clock stopped, the press, the release and the leaving all fall in one instant, however slow the browser.
  await screen.call('pause');
  await screen.click(...TARGETS[1]);
  await screen.page.mouse.move(0, 0);
  await screen.call('resume');
  assert.deepEqual(await detected(screen.call), TARGETS[1]);
});

test('a finger is a pen, and can work the keys', async (t) => {
  const screen = await openAsHost(t, { hasTouch: true, viewport: { width: 800, height: 480 } });
  await screen.page.touchscreen.tap(...(await screen.toPage(...TARGETS[2])));
  assert.deepEqual(await detected(screen.call), TARGETS[2]);
  assert.ok(await screen.page.locator('#aperture').isHidden(), 'the pen leaves with the finger');
  await screen.key('PF7').tap();
  await until(async () => (await screen.call('panel')).function_locked, 'the function key');
});

test('a finger that drags moves the pen and not the page', async (t) => {
  const server = await serveSource(t, points(TARGETS));
  const screen = await openConsole(t, server, { webgl: false, hasTouch: true, viewport: { width: 400, height: 600 } });
  const samples = await watchPen(screen);
  const fingers = await screen.page.context().newCDPSession(screen.page);
  for (const y of [200, 400, 600, 800]) {
    const [left, top] = await screen.toPage(500, y);
    const type = y === 200 ? 'touchStart' : 'touchMove';
    await fingers.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x: left, y: top }] });
  }
  await until(() => samples.evaluate((all) => Math.abs(all.at(-1).y - 800) < 4), 'the end of the drag');
  const path = await samples.jsonValue();
  assert.deepEqual(new Set(path.map((sample) => sample.switch)), new Set([true]));
  assert.ok(path.at(-1).glide_us > 0, 'the pen glides between samples');
  assert.equal(await screen.page.evaluate(() => scrollY), 0);
});
