// A kiosk: what it lacks, what it forgets, and its tour.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, consoleOf, openPage, scratchFile, serveCurated, until, untilText } from './harness.js';

const OPTIONS = { webgl: false, viewport: { width: 800, height: 480 } };

/** The kiosk's frame, once it has this in its address. */
const frameWith = (page, part) =>
  until(() => page.frames().find((frame) => frame.parentFrame() && frame.url().includes(part)), `a frame of ${part}`);

async function consoleIn(page, part) {
  const frame = await frameWith(page, part);
  return { ...(await consoleOf(page, frame)), frame };
}

/** All that a visitor could see of a page. A TA 22's cursor blinks, so its text stands for its picture. */
const snapshot = (frame) =>
  frame.evaluate(() => ({
    text: document.body.textContent,
    parts: [...document.querySelectorAll('body, body *')].map(({ tagName, attributes }) =>
      String([tagName, ...[...attributes].map(({ name, value }) => `${name}=${value}`).sort()]),
    ),
    fields: [...document.querySelectorAll('input, textarea')].map(({ value }) => value),
    scrolled: [...document.querySelectorAll('*')].map(({ scrollTop }) => scrollTop).filter(Boolean),
    picture: document.querySelector('.screen-text') ? '' : document.querySelector('#tube').toDataURL(),
  }));

/** Once it has stopped changing. */
async function settled(frame) {
  let last;
  await until(async () => {
    const before = last;
    await frame.waitForTimeout(400);
    last = await snapshot(frame);
    return JSON.stringify(last) === JSON.stringify(before);
  }, 'the page to settle');
  return last;
}

/** Keeps a slow test from seeming idle, until what this returns is called. */
async function stayAt(page) {
  await page.evaluate(() => {
    const stir = () => frames[0]?.dispatchEvent(new Event('pointermove'));
    window.staying = setInterval(stir, 200);
  });
  return () => page.evaluate('clearInterval(window.staying)');
}

test('a kiosk that was used everywhere shows a page identical to its first', async (t) => {
  const kiosk = await serveCurated(t, scratchFile(t, 'g.toml', 'tour = false'), 4);
  const page = await openPage(t, kiosk.at('drafting'), {
    ...OPTIONS,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await page.evaluate(() => navigator.clipboard.writeText('staff'));
  let screen = await consoleIn(page, 'drafting');
  const first = await settled(screen.frame);
  assert.deepEqual(await screen.frame.locator('#tools button:visible').allTextContents(), ['Steady']);
  assert.equal(await screen.frame.locator('input[type=file]').count(), 0);
  for (const method of ['pause', 'draft_open', 'draft_save', 'fault'])
    await assert.rejects(screen.call(method), /kiosk/);

  async function goTo(exhibit) {
    await screen.frame.locator('a.wordmark').click();
    await page.frameLocator('iframe').locator(`.system li a[href$="=${exhibit}"]`).click();
    screen = await consoleIn(page, exhibit);
  }
  const leave = await stayAt(page);
  await goTo('invoice');
  await until(() => page.evaluate('document.fullscreenElement !== null'), 'the full screen');
  const firstInvoice = await settled(screen.frame);
  await page.keyboard.type('Ada');
  await untilText(screen.frame.locator('.screen-text'), /To Ada/);
  await button(screen.frame, 'LOCK').click();
  assert.equal(await button(screen.frame, 'Copy text').count(), 0);
  await button(screen.frame, 'Steady').click();

  // Their invoice lasts for as long as they stay, wherever they are.
  await goTo('logic');
  await page.waitForTimeout(4500);
  await goTo('invoice');
  await untilText(screen.frame.locator('.screen-text'), /To Ada/);

  await goTo('drafting');
  assert.equal(await button(screen.frame, 'Steady').getAttribute('aria-pressed'), 'true');
  const typewriter = screen.frame.getByRole('textbox', { name: 'Typewriter' });
  await typewriter.click();
  await page.keyboard.type('-150,-150\n0,-90\nAda\nLovelace');
  await untilText(screen.frame.locator('.typewriter p'), /ADA/);
  for (const keys of ['Control+a', 'Control+c']) await page.keyboard.press(keys);
  await screen.key('K20').click();
  assert.notDeepEqual((await snapshot(screen.frame)).scrolled, []);
  await screen.frame.getByRole('link', { name: 'Console 2' }).click();
  screen = await consoleIn(page, 'console=2');
  await button(screen.frame, 'About this system').click();
  await screen.frame.locator('.placard').waitFor();
  await leave();

  screen = await consoleIn(page, 'framed');
  assert.deepEqual(await settled(screen.frame), first);
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), 'staff');
  assert.deepEqual(
    [page.url(), await page.evaluate('document.fullscreenElement !== null')],
    [kiosk.at('drafting'), true],
  );
  await stayAt(page);
  await goTo('invoice');
  assert.deepEqual(await settled(screen.frame), firstInvoice);
});

test('an idle kiosk tours, with a pen at work, and the first touch gives a fresh machine', async (t) => {
  const gallery = 'tour_after = 2\n[[exhibit]]\nname = "box"\n[[exhibit]]\nname = "invoice"';
  const kiosk = await serveCurated(t, scratchFile(t, 'g.toml', gallery), 3);
  const page = await openPage(t, kiosk.at(), { ...OPTIONS, hasTouch: true });
  let screen = await consoleIn(page, 'box&demonstration');
  await button(page, 'Touch to try').waitFor();
  // The switch is closed for a quarter of a second, which a locator's polls can pass over.
  await screen.frame.locator('#aperture').evaluate(
    (aperture) =>
      new Promise((resolve) => {
        const look = () => aperture.matches('.closed') && resolve();
        new MutationObserver(look).observe(aperture, { attributes: true });
        look();
      }),
  );
  await until(async () => (await screen.brightness(400, 600)) < 60, 'the pen to delete the top of the box');
  assert.ok((await screen.brightness(400, 200)) > 90);

  screen = await consoleIn(page, 'invoice&demonstration');
  await untilText(screen.frame.locator('.screen-text'), /To Station/);
  const finger = await page.context().newCDPSession(page);
  for (const [type, ...touchPoints] of [
    ['touchStart', { x: 200, y: 200 }],
    ['touchMove', { x: 260, y: 280 }],
    ['touchEnd'],
  ]) {
    await finger.send('Input.dispatchTouchEvent', { type, touchPoints });
    // Any faster is a fling, and the browser takes the next tap to stop it.
    await page.waitForTimeout(300);
  }
  await until(() => screen.frame.isDetached(), 'the demonstration to end');
  const leave = await stayAt(page);
  screen = await consoleIn(page, 'invoice');
  await screen.key('q').tap();
  await untilText(screen.frame.locator('.screen-text'), /To q\n/);
  assert.equal(await button(page, 'Touch to try').count(), 0);
  await leave();

  await page.frameLocator('iframe').locator('.systems').waitFor();
  await consoleIn(page, 'box&demonstration');
});
