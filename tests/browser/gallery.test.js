// The gallery, and the way from it to every exhibit.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { consoleOf, openPage, serve, until, untilText } from './harness.js';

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
  const { systems } = await (await fetch(`${server.base}api/gallery`)).json();
  const page = await openPage(t, server.url, { webgl: false, viewport: { width: 800, height: 480 } });
  for (const { name, hint } of systems.flatMap(({ exhibits }) => exhibits)) {
    await page.goto(`${server.base}console?machine=${name}`);
    await consoleOf(page);
    assert.equal(await page.locator('#hint').textContent(), hint);
    const spills = (part) => part.scrollWidth > part.clientWidth;
    for (const part of ['html', '.side']) assert.equal(await page.locator(part).evaluate(spills), false, name);
    const { y, width, height } = await page.locator('#tube').boundingBox();
    assert.ok(width > 330 && y + height <= 480, `the tube of ${name} is ${width} × ${height}`);
  }
});

test('a console that does not exist says so', async (t) => {
  const server = await serve(t);
  const page = await openPage(t, `${server.base}console?machine=nothing`, { webgl: false, allow: /WebSocket/ });
  await untilText(page.locator('#status'), /No such machine/);
});
