// Starts a real Chromium for a test, with the real binary or else the site on a file host. The test fails if the page's
// console shows an error, or if the page asks another host for anything.
//
//   test('a key is echoed', async (t) => {
//     const server = await serve(t, ['invoice']);
//     const screen = await openConsole(t, server, { machine: 'main' });
//     await screen.page.keyboard.type('A');
//     await until(async () => (await screen.call('screen')).lines.join().includes('A'), 'the echo');
//   });
//
// FRONT=site chooses the site. The binary is $LIGHTPEN or target/debug/lightpen, and the site $LIGHTPEN_SITE or dist/site.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { after } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { launchOptions, withoutWebGL } from './chromium.js';
import { hostSite, SITE } from './host.js';

export const BINARY = process.env.LIGHTPEN ?? fileURLToPath(new URL('../../target/debug/lightpen', import.meta.url));

export const IN_SITE = process.env.FRONT === 'site';
/** Options for a test of what only one front end has. */
export const SERVER_ONLY = { skip: IN_SITE && 'it needs the command line or a socket' };
export const SITE_ONLY = { skip: !IN_SITE && 'it is about the site' };

const BLANK_DRAWING = '{"format":"lightpen drawing","version":1,"name":"drawing","unit":"mm","entities":[]}';

/** Only a failing test waits this long. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);
const POLL_MS = 25;

let browser;
after(async () => (await browser)?.close());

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

/** The site on a file host, until the test ends. `intercept` and `folder` are `hostSite`'s. */
export async function serveSite(t, intercept, folder) {
  const host = await hostSite(intercept, folder);
  atEnd(t, () => {
    host.close();
    assert.deepEqual(host.strays, [], 'requests for what is not in the site');
  });
  return { ...host, consolePage: `${host.base}console.html` };
}

/**
 * Runs `lightpen run ARGS` (or another `command` that serves) on a free port until the test ends or `stop` is called. For
 * the site, ARGS is at most an exhibit or a file, which `openConsole` then takes for the main machine.
 */
export async function serve(t, args = [], { command = 'run', port = 0, env = {}, cwd } = {}) {
  if (IN_SITE) {
    assert.ok(args.length <= 1, `the site has no flags: ${args}`);
    return { ...(await serveSite(t)), main: command === 'draft' ? scratchFile(t, 'a.json', BLANK_DRAWING) : args[0] };
  }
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
  const base = new URL('./', url).href;
  return { url, base, consolePage: `${base}console`, port: Number(new URL(url).port), stop, stderr: () => stderr };
}

/** The server or the site with the curator's file at `gallery`, and with `idle` a kiosk. `at` gives a page's address. */
export async function serveCurated(t, gallery, idle) {
  let front;
  if (IN_SITE) {
    const folder = scratch(t);
    cpSync(SITE, folder, { recursive: true });
    execFileSync(BINARY, ['curate', gallery, folder]);
    front = await serveSite(t, undefined, folder);
  } else {
    front = await serve(t, ['--gallery', gallery, ...(idle ? ['--kiosk', '--idle', String(idle)] : [])]);
  }
  function at(machine) {
    const query = new URLSearchParams({ ...(machine && { machine }), ...(IN_SITE && idle && { kiosk: idle }) });
    return `${machine ? front.consolePage : front.url}?${query}`;
  }
  return { ...front, at };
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
 * Opens `url` in a browser profile of its own, or in a new tab of the profile `visitor`. Options are Playwright's for a
 * context (`viewport`, `deviceScaleFactor`, `hasTouch`, `reducedMotion` ...), and `webgl: false` for the plain canvas,
 * `allow`, a pattern for the errors that the test means to cause, `before`, a script to run first in each page, and
 * `origins`, the others that the page may ask.
 */
export async function openPage(t, url, { visitor, ...options } = {}) {
  const page = await (visitor ?? (await newVisitor(t, new URL(url), options))).newPage();
  await page.goto(url);
  return page;
}

async function newVisitor(t, home, { webgl = true, allow, before, origins = [], ...options }) {
  browser ??= chromium.launch(launchOptions());
  const context = await (await browser).newContext({ viewport: { width: 1100, height: 660 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const errors = [];
  context.on('weberror', (error) => errors.push(String(error.error().stack)));
  context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  context.on(
    'request',
    (request) => ![home.origin, ...origins].includes(new URL(request.url()).origin) && errors.push(request.url()),
  );
  atEnd(t, async () => {
    await context.close();
    const unexpected = errors.filter((error) => !allow?.test(error));
    assert.deepEqual(unexpected, [], "errors in the page's console");
  });
  for (const script of [!webgl && withoutWebGL, before]) if (script) await context.addInitScript(script);
  return context;
}

/** Opens a console of `machine` (`main` unless said) and waits until it can be used. Other options are `openPage`'s. */
export async function openConsole(t, server, { machine = 'main', console: number, ...options } = {}) {
  const name = machine === 'main' ? (server.main ?? machine) : machine;
  if (name !== machine && existsSync(name)) {
    const page = await openPage(t, server.url, options);
    await page.setInputFiles('input[type=file]', name);
    return consoleOf(page);
  }
  const query = new URLSearchParams({ machine: name, ...(number === undefined ? {} : { console: number }) });
  return consoleOf(await openPage(t, `${server.consolePage}?${query}`, options));
}

/** Waits until `page`, or a frame in it, is a usable console, and gives the ways to work it. Positions are in device coordinates. */
export async function consoleOf(page, frame = page) {
  await frame.waitForSelector('body[data-state=live][data-panels=ready]');
  const session = await frame.evaluateHandle(async () => (await import('./page/main.js')).session);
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
    visitor: page.context(),
    session,
    call,
    drawn,
    toPage,
    point,
    /** The latest `panel` notification. */
    panel: () => session.evaluate(({ panel }) => panel),
    /** A drawn key, by its name on the link. */
    key: (name) => frame.locator(`.key[data-key=${JSON.stringify(name)}]`).first(),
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
