// The site's download, its time to the first picture and its speed, in Chromium on loopback: `npm run bench`.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { launchOptions, withoutWebGL } from '../tests/browser/chromium.js';
import { hostSite, SITE } from '../tests/browser/host.js';

const VISITS = 9;
const ROUNDS = 5;
const EMULATED_SECONDS = 10;

/** @param {number[]} values @param {number} places */
function summary(values, places) {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toFixed(places));
  return `${sorted[sorted.length >> 1]} (${sorted[0]} to ${sorted.at(-1)})`;
}

/** In the page: `firstPicture` is the time since the navigation began at which a tube first has light on it. */
function timeFirstPicture() {
  window.firstPicture = new Promise((resolve) => {
    const isLit = (canvas) => {
      // The tube has not taken up a canvas that has its default size.
      if (canvas.width === 300 && canvas.height === 150) return false;
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.some((light, index) => index % 4 !== 3 && light > 120);
    };
    const look = () => {
      const now = performance.now();
      if ([...document.querySelectorAll('.glass > canvas')].some(isLit)) resolve(now);
      else requestAnimationFrame(look);
    };
    look();
  });
}

/**
 * In the page: each exhibit's emulated seconds in a real one. The module is stepped as the worker steps it, by a clock that
 * leaps ahead, with a page at each console that takes every frame. If `drawing`, a pen moves with its switch closed.
 */
async function measureSpeeds({ rounds, seconds, drawing, sources }) {
  const { loadSite } = await import('./site/load.js');
  const speeds = {};
  for (let round = 0; round < rounds; round++) {
    const site = await loadSite('', 1, () => {});
    let [now, key] = [0, 0];
    const exhibits = JSON.parse(site.gallery()).systems.flatMap(({ exhibits }) => exhibits);
    for (const { name: title, consoles, source } of [...exhibits, ...sources]) {
      let frames = 0;
      const page = { send() {}, isBusy: () => false, show: (packet) => packet.slice() && frames++ };
      const prepared = source
        ? site.prepareFile(title, new TextEncoder().encode(source))
        : site.prepareExhibit(JSON.stringify({ machine: title }));
      const name = source ? 'main' : title;
      site.start(name, prepared);
      const keys = consoles.map(() => ++key);
      for (const [index, console] of consoles.entries())
        site.join(keys[index], JSON.stringify({ machine: name, console }), page);
      site.step(now, true);
      const [began, end] = [performance.now(), now + seconds * 1000];
      for (let nextSample = now; now < end; now += Math.max(site.step(now, false), 0.01)) {
        if (!drawing || now < nextSample) continue;
        nextSample += 16;
        const params = { x: 500 + 200 * Math.cos(now / 700), y: 500 + 200 * Math.sin(now / 700), switch: true };
        const sample = { jsonrpc: '2.0', method: 'pen', params: { ...params, glide_us: 16_000 } };
        site.receive(keys[0], name, JSON.stringify(sample));
      }
      speeds[title] = [...(speeds[title] ?? []), (seconds * 1000) / (performance.now() - began)];
      if (frames < 10 * seconds) throw new Error(`${title} gave only ${frames} frames`);
      for (const own of keys) site.leave(own, name);
      site.step(now, false);
    }
  }
  return speeds;
}

const [host, browser] = await Promise.all([hostSite(), chromium.launch(launchOptions())]);

for (const address of ['index.html', 'console.html?machine=sketch', 'console.html?machine=drafting']) {
  const times = [];
  for (let visit = 0; visit < VISITS; visit++) {
    // A new profile, with nothing in its cache.
    const visitor = await browser.newContext({ viewport: { width: 1100, height: 660 } });
    for (const script of [withoutWebGL, timeFirstPicture]) await visitor.addInitScript(script);
    const page = await visitor.newPage();
    // The browser is open already when a visitor comes.
    await page.waitForTimeout(1000);
    host.served.length = 0;
    await page.goto(host.base + address);
    times.push(await page.evaluate('firstPicture'));
    await visitor.close();
  }
  const files = [...new Set(host.served)].map((name) => readFileSync(join(SITE, name)));
  const megabytes = (size) => (files.reduce((sum, file) => sum + size(file), 0) / 1e6).toFixed(2);
  const [packed, plain] = [megabytes((file) => gzipSync(file).length), megabytes((file) => file.length)];
  console.log(
    `${address}: first picture in ${summary(times, 0)} ms; ${packed} MB packed, ${plain} MB from a plain host`,
  );
}

const page = await browser.newPage();
// A document of the site's that starts no machine.
await page.goto(`${host.base}favicon.svg`);
const busy = readFileSync(new URL('../crates/machine/benches/busy.s', import.meta.url), 'utf8');
const sources = [{ name: 'busy.s', consoles: [0], source: busy }];
const measure = (drawing) =>
  page.evaluate(measureSpeeds, { rounds: ROUNDS, seconds: EMULATED_SECONDS, drawing, sources });
const [watched, drawnOn] = [await measure(false), await measure(true)];
for (const [name, speeds] of Object.entries(watched)) {
  console.log(`${name}: ${summary(speeds, 0)} × real time; ${summary(drawnOn[name], 0)} × with the pen drawing`);
}

await browser.close();
host.close();
