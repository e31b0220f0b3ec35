// The gallery, and the way from it to every exhibit.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { consoleOf, openConsole, openPage, serve, until, untilText } from './harness.js';

test('each system has a live picture, and one click later the pen draws', async (t) => {
  const page = await openPage(t, (await serve(t)).url, { webgl: false });
  const isLit = (canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.some((light, index) => index % 4 !== 3 && light > 120);
  };
  for (const device of ['ibm2250', 'cdc270', 'xds7580', 'ta22']) {
    await until(() => page.locator(`[data-device=${device}] .live canvas`).evaluate(isLit), `the ${device}'s picture`);
  }

  await page.locator('[data-device=ibm2250] .preview').click();
  const screen = await consoleOf(page);
  const [from, to] = [
    [120, 860],
    [330, 900],
  ];
  await screen.point(...from);
  await page.mouse.down();
  await screen.call('run', { us: 400_000 });
  await screen.move(from, to);
  await screen.call('run', { us: 200_000 });
  await page.mouse.up();
  const near = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) < 25;
  const isTheLine = (stroke) => near(stroke.from, from) && near(stroke.to, to);
  await until(async () => (await screen.drawn()).some(isTheLine), 'a line where the pen went');
});

test('every exhibit opens, says what to try, and fits the smallest window', async (t) => {
  const server = await serve(t);
  const page = await openPage(t, server.url, { webgl: false, viewport: { width: 800, height: 480 } });
  const { systems } = await page.evaluate(async () => (await import('./lib/backend.js')).backend.gallery());
  for (const { name, hint } of systems.flatMap(({ exhibits }) => exhibits)) {
    await page.goto(`${server.consolePage}?machine=${name}`);
    await consoleOf(page);
    assert.equal(await page.locator('#hint').textContent(), hint);
    const spills = (part) => part.scrollWidth > part.clientWidth;
    for (const part of ['html', '.side']) assert.equal(await page.locator(part).evaluate(spills), false, name);
    const { y, width, height } = await page.locator('#tube').boundingBox();
    assert.ok(
      width > (name === 'memories' ? 180 : 330) && y + height <= 480,
      `the tube of ${name} is ${width} × ${height}`,
    );
  }
});

test('a console that does not exist says so', async (t) => {
  const server = await serve(t);
  const page = await openPage(t, `${server.consolePage}?machine=nothing`, { webgl: false, allow: /WebSocket|404/ });
  await untilText(page.locator('#status'), /No such machine/);
});

/** Counts the frames that a page asks for and the packets that it is sent. */
function countWork() {
  window.work = 0;
  const { requestAnimationFrame } = window;
  window.requestAnimationFrame = (draw) => ++window.work && requestAnimationFrame(draw);
  const { getUint8 } = DataView.prototype;
  DataView.prototype.getUint8 = function (offset) {
    window.work++;
    return getUint8.call(this, offset);
  };
}

/** Playwright's tabs all count as shown. */
function setHidden(hidden) {
  Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
  document.dispatchEvent(new Event('visibilitychange'));
}

async function works(page) {
  const before = await page.evaluate('work');
  await page.waitForTimeout(400);
  return (await page.evaluate('work')) > before;
}

test('a tube that is hidden or scrolled away draws nothing, and its machine rests', async (t) => {
  const options = { machine: 'duel', webgl: false, before: countWork, viewport: { width: 400, height: 420 } };
  const { page, call } = await openConsole(t, await serve(t), options);
  for (const [hide, show] of [
    [() => page.evaluate(setHidden, true), () => page.evaluate(setHidden, false)],
    [() => page.evaluate('scrollTo(0, 9999)'), () => page.evaluate('scrollTo(0, 0)')],
  ]) {
    await until(() => works(page), 'the tube to draw');
    await hide();
    await until(async () => !(await works(page)), 'the tube to rest');
    // Each message keeps it running for a second.
    const { now_us: before } = await call('clock');
    await page.waitForTimeout(2500);
    const passed = (await call('clock')).now_us - before;
    assert.ok(passed < 1_400_000, `${passed} µs went by`);
    await show();
  }
  await until(() => works(page), 'the tube to draw again');
});

test("the gallery's pictures start when they are scrolled to, and rest in a hidden tab", async (t) => {
  const options = { webgl: false, before: countWork, viewport: { width: 360, height: 420 } };
  const page = await openPage(t, (await serve(t)).url, options);
  await page.locator('[data-device=ibm2250] .live').waitFor();
  await page.waitForTimeout(1000);
  assert.equal(await page.locator('[data-device=ta22] .live').count(), 0);
  await page.locator('[data-device=ta22] .preview').scrollIntoViewIfNeeded();
  await page.locator('[data-device=ta22] .live').waitFor();
  await page.evaluate(setHidden, true);
  await until(async () => !(await works(page)), 'the pictures to rest');
});
