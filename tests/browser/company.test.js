// Two pages at one machine. In the site they are two tabs of one visitor.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, consoleOf, openConsole, saved, serve, until, untilText } from './harness.js';

async function twoAt(t, machine, consoles = []) {
  const server = await serve(t);
  const ada = await openConsole(t, server, { machine, console: consoles[0], webgl: false });
  const bob = await openConsole(t, server, { machine, console: consoles[1], visitor: ada.visitor });
  return [ada, bob];
}

const status = (screen) => screen.page.locator('#status');
const work = async (screen) => JSON.parse((await screen.call('save_work')).text);

test('whoever closes the switch has the pen, and each page shows the other', async (t) => {
  const [ada, bob] = await twoAt(t, 'sketch');
  await untilText(ada.page.locator('#company'), /^1 other person is at this console\.$/);
  await ada.key('PF8').click();
  await until(async () => (await work(ada)).figures.length === 0, 'a clear pad');

  await ada.point(200, 400);
  await ada.page.mouse.down();
  await untilText(status(bob), /Someone else has the pen/);
  await ada.move([200, 400], [300, 400]);
  await bob.point(700, 700);
  await bob.click(720, 720, 150_000);
  await ada.move([300, 400], [400, 400]);
  await ada.page.mouse.up();
  const [line, ...more] = await until(
    async () => (await work(ada)).figures.length > 0 && work(ada).then((it) => it.figures),
  );
  assert.deepEqual([line.flat().map((axis) => Math.round(axis / 20) * 20), more], [[200, 400, 400, 400], []]);
  await untilText(status(bob), /^$/);

  await bob.page.close();
  await untilText(ada.page.locator('#company'), /^$/);
});

test("a second person's Record leaves the first one's alone, which also outlasts a reload", async (t) => {
  let [ada, bob] = await twoAt(t, 'invoice');
  const recording = (screen) => screen.page.locator('.recording[aria-pressed=true]');
  await button(ada.page, 'Record').click();
  await recording(ada).waitFor();
  await ada.page.keyboard.type('A');
  assert.equal(await recording(bob).count(), 0);
  await button(bob.page, 'Record').click();
  await recording(bob).waitFor();
  assert.doesNotMatch(String((await saved(bob.page, 'Record')).bytes), /"key":"Z"/);

  await ada.page.reload();
  ada = await consoleOf(ada.page);
  await recording(ada).waitFor();
  await ada.page.keyboard.type('Z');
  assert.match(String((await saved(ada.page, 'Record')).bytes), /"key":"A".*"key":"Z"/s);
});

test("going back past someone else's work asks first, and what is discarded can be brought back", async (t) => {
  const [ada, bob] = await twoAt(t, 'drafting', [1, 2]);
  await untilText(ada.page.locator('#company'), /^1 other person is at another console\.$/);
  const count = async () => (await ada.call('draft_state')).entities;
  const sample = await count();
  const { now_us: before } = await ada.call('run', { us: 300_000 });
  await ada.call('run', { us: 100_000 });
  await ada.call('draft_add', { entities: [{ type: 'dot', at: [1, 2] }] });
  await ada.call('run', { us: 100_000 });

  for (const [answer, kept] of [
    ['Cancel', 0],
    ['Keep it, and go to the present', 1],
    ['Discard it, and work on from here', 0],
  ]) {
    await bob.call('seek', { t_us: before });
    await untilText(status(ada), /Someone else has gone back in time/);
    await bob.click(0, 0);
    await button(bob.page, answer).click();
    if (answer !== 'Cancel') await untilText(status(ada), /^$/);
    assert.equal(await count(), sample + kept, answer);
  }
  await button(ada.page, 'Bring it back').click();
  await until(async () => (await count()) === sample + 1, 'the dot');
  assert.equal(await bob.page.locator('.notice').count(), 0);
});

test('someone who pauses and then leaves by a link leaves the others running', async (t) => {
  const [ada, bob] = await twoAt(t, 'sketch');
  await button(bob.page, 'Debugger').click();
  await button(bob.page, 'Pause').click();
  await untilText(status(ada), /^Paused by someone else$/);
  await bob.page.getByRole('link', { name: 'Tesseract' }).click();
  await untilText(status(ada), /^$/);
  assert.equal((await ada.call('clock')).paused, false);
});
