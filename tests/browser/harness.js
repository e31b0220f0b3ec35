// Starts the real binary and a real Chromium for a test, and fails the test if the page's console shows an error.
//
//   test('a key is echoed', async (t) => {
//     const server = await serve(t, ['invoice']);
//     const screen = await openConsole(t, server, { machine: 'main' });
//     await screen.page.keyboard.type('A');
//     await until(async () => (await screen.call('screen')).lines.join().includes('A'), 'the echo');
//   });
//
// The binary is $LIGHTPEN or target/debug/lightpen; the browser is $CHROMIUM or the first one on PATH.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { after } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

export const BINARY = process.env.LIGHTPEN ?? fileURLToPath(new URL('../../target/debug/lightpen', import.meta.url));

/** Only a failing test waits this long. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);
const POLL_MS = 25;

const CHROMIUM_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--enable-unsafe-swiftshader',
];

let browser;
after(async () => (await browser)?.close());

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found = process.env.CHROMIUM ?? names.flatMap((name) => folders.map((dir) => join(dir, name))).find(existsSync);
  assert.ok(found, 'no Chromium on PATH: install it, or set CHROMIUM to its path');
  return found;
}

const cleanUps = new WeakMap();

/** Runs `action` when the test ends. The last comes first, so pages close before their server; all run if one fails. */
export function atEnd(t, action) {
  if (!cleanUps.has(t)) {
    cleanUps.set(t, []);
    t.after(async () => {
      const failures = [];
      for (const step of cleanUps.get(t)) await (async () => step())().catch((error) => failures.push(error));
      if (failures.length > 0) throw failures[0];
    });
  }
  cleanUps.get(t).unshift(action);
}

/** An empty folder that lasts as long as the test. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'lightpen-'));
  atEnd(t, () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The path of a new file that lasts as long as the test. */
export function scratchFile(t, name, contents) {
  const path = join(scratch(t), name);
  writeFileSync(path, contents);
  return path;
}

/** Waits until `check` gives something true, and returns that. `what` is text, or a function that makes it on failure. */
export async function until(check, what = String(check)) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) assert.fail(`gave up waiting for ${typeof what === 'function' ? await what() : what}`);
    await sleep(POLL_MS);
  }
}

/** A `run` on a paused machine, for one, is never answered, and must not hang the tests. */
function inTime(reply, method) {
  const late = sleep(PATIENCE_MS, undefined, { ref: false }).then(() => assert.fail(`no reply to ${method}`));
  return Promise.race([reply, late]);
}

/** Runs `lightpen run ARGS` (or another `command` that serves) on a free port until the test ends or `stop` is called. */
export async function serve(t, args = [], { command = 'run', port = 0, env = {}, cwd } = {}) {
  assert.ok(existsSync(BINARY), `${BINARY} is missing: run cargo build`);
  // What the binary keeps between runs goes to a folder of the test's, not the user's.
  const home = scratch(t);
  const child = spawn(BINARY, [command, ...args, '--port', String(port), '--no-open'], {
    cwd,
    env: { ...process.env, HOME: home, XDG_DATA_HOME: home, XDG_STATE_HOME: home, ...env },
  });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const ended = once(child, 'close');
  const stop = (signal = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  atEnd(t, stop);
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), ended.then(() => [])]);
  assert.ok(url, `lightpen ended without serving: ${stderr}`);
  return { url, base: new URL('./', url).href, port: Number(new URL(url).port), stop, stderr: () => stderr };
}

/** A way to make link calls over TCP, apart from any page, on a server that was given `--link-port 0`. */
export async function linkTo(t, server) {
  const [, host, port] = await until(() => server.stderr().match(/link: (\S+):(\d+)/), 'the link port');
  const socket = connect(Number(port), host);
  atEnd(t, () => socket.destroy());
  const lines = createInterface(socket)[Symbol.asyncIterator]();
  return async (method, params = {}) => {
    socket.write(`${JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })}\n`);
    const { result, error } = JSON.parse((await inTime(lines.next(), method)).value);
    assert.equal(error, undefined);
    return result;
  };
}

/** Presses a button of the page that saves a file, and gives the file's name and bytes. */
export async function saved(page, caption) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, caption).click()]);
  return { name: file.suggestedFilename(), bytes: await buffer(await file.createReadStream()) };
}

/** The button that a screen reader calls `name`. */
export const button = (page, name) => page.getByRole('button', { name, exact: true });

/** Waits until an element's text matches. */
export function untilText(locator, pattern) {
  const text = async () => (await locator.allTextContents()).join('\n');
  return until(
    async () => pattern.test(await text()),
    async () => `${pattern} in ${locator}, which has ${JSON.stringify(await text())}`,
  );
}

/**
 * Opens `url` in a browser profile of its own. Options are Playwright's for a context (`viewport`, `deviceScaleFactor`,
 * `hasTouch`, `reducedMotion` ...), and `webgl: false` for the plain canvas, which is far cheaper than software WebGL,
 * and `allow`, a pattern for the errors that the test means to cause.
 */
export async function openPage(t, url, { webgl = true, allow, ...options } = {}) {
  browser ??= chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
  const context = await (await browser).newContext({ viewport: { width: 1100, height: 660 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const errors = [];
  context.on('weberror', (error) => errors.push(String(error.error().stack)));
  context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  atEnd(t, async () => {
    await context.close();
    const unexpected = errors.filter((error) => !allow?.test(error));
    assert.deepEqual(unexpected, [], "errors in the page's console");
  });
  if (!webgl) await context.addInitScript(withoutWebGL);
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

function withoutWebGL() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.startsWith('webgl') ? null : getContext.call(this, kind, ...rest);
  };
}

/** Opens a console of `machine` (`main` unless said) and waits until it can be used. Other options are `openPage`'s. */
export async function openConsole(t, server, { machine = 'main', console: number, ...options } = {}) {
  const query = new URLSearchParams({ machine, ...(number === undefined ? {} : { console: number }) });
  return consoleOf(await openPage(t, `${server.base}console?${query}`, options));
}

/** Waits until `page` is a usable console, and gives the ways to work it. Positions are in device coordinates. */
export async function consoleOf(page) {
  await page.waitForSelector('body[data-state=live][data-panels=ready]');
  const session = await page.evaluateHandle(async () => (await import('./page/main.js')).session);
  const toPage = (x, y) => session.evaluate(({ tube }, point) => tube.toClient(...point), [x, y]);

  /** A link call on the page's own connection, so it comes after all that the page has sent. */
  async function call(method, params = {}) {
    // Playwright takes seconds to bring over a large object, and no time for its JSON.
    const asText = async ({ connection }, args) => JSON.stringify(await connection.call(...args));
    return JSON.parse(await inTime(session.evaluate(asText, [method, params]), method));
  }

  /** The lit elements of the next `us` of emulated time, on every console. */
  async function drawn(us = 100_000) {
    await call('trace', { on: true });
    await call('run', { us: 0 });
    const result = await call('run', { us });
    await call('trace', { on: false });
    return result.drawn;
  }

  const point = async (x, y) => page.mouse.move(...(await toPage(x, y)));

  return {
    page,
    call,
    drawn,
    toPage,
    point,
    /** The latest `panel` notification. */
    panel: () => session.evaluate(({ panel }) => panel),
    /** A drawn key, by its name on the link. */
    key: (name) => page.locator(`.key[data-key=${JSON.stringify(name)}]`).first(),
    /** Points, and closes the switch for `us` of emulated time. */
    async click(x, y, us = 0) {
      await point(x, y);
      await page.mouse.down();
      if (us > 0) await call('run', { us });
      await page.mouse.up();
    },
    /** Moves the pointer at `speed` device units for each second of emulated time, however slow the browser is. */
    async move(from, to, speed = 300) {
      const [[x0, y0], [x1, y1]] = [await toPage(...from), await toPage(...to)];
      const stepUs = 25_000;
      const steps = Math.ceil((Math.hypot(to[0] - from[0], to[1] - from[1]) / speed) * (1e6 / stepUs));
      for (let step = 1; step <= steps; step++) {
        const moved = page.mouse.move(x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps);
        await Promise.all([moved, call('run', { us: stepUs })]);
      }
    },
    /** The brightest channel (0-255) that the tube shows within three pixels of a position. */
    brightness: (x, y) =>
      session.evaluate(
        async ({ tube }, position) => {
          const picture = await createImageBitmap(await tube.picture());
          const box = document.getElementById('tube').getBoundingClientRect();
          const [left, top] = tube.toClient(...position);
          const scale = picture.width / box.width;
          const sample = new OffscreenCanvas(7, 7).getContext('2d');
          sample.drawImage(picture, Math.round(3 - (left - box.left) * scale), Math.round(3 - (top - box.top) * scale));
          return Math.max(...sample.getImageData(0, 0, 7, 7).data.filter((_, index) => index % 4 !== 3));
        },
        [x, y],
      ),
  };
}
