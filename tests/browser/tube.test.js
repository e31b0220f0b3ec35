// The page's tube by itself, fed with the server's real packets, so that no test depends on how fast frames come.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';
import { Governor } from '../../web/tube/governor.js';
import { Scene } from '../../web/tube/scene.js';
import { BINARY, openPage, SERVER_ONLY, scratch, scratchFile, serve, until } from './harness.js';
import { line, serveSource } from './programs.js';

const SIZE = 520;

/** Gives the page `bench`: ways to take a machine's picture from the server, to show it, and to read pixels. */
async function installBench(size) {
  const { createTube } = await import('../tube/tube.js');
  window.bench = {
    /** A tube of its own for a machine, and the machine's picture once it has run for a moment. */
    async open(machine) {
      const socket = new WebSocket(new URL(`../ws?machine=${machine}`, location).href.replace('http', 'ws'));
      socket.binaryType = 'arraybuffer';
      let constants;
      let packet;
      let first;
      await new Promise((resolve) => {
        socket.onmessage = ({ data }) => {
          if (typeof data === 'string') {
            constants ??= JSON.parse(data).params?.tube;
            return;
          }
          const time = new DataView(data).getFloat64(8, true);
          if (data.byteLength > 16) packet = data;
          if (packet) first ??= time;
          if (time > first + 0.3) resolve();
        };
      });
      socket.close();
      const canvas = document.body.appendChild(document.createElement('canvas'));
      const height = (size * constants.face.height) / constants.face.width;
      Object.assign(canvas.style, { width: `${size}px`, height: `${height}px` });
      const tube = createTube(canvas, constants);
      while (canvas.width !== size) await new Promise(requestAnimationFrame);
      return { tube, canvas, packet };
    },
    stamped(packet, seconds) {
      const copy = packet.slice(0);
      new DataView(copy).setFloat64(8, seconds, true);
      return copy;
    },
    async pixels(blob) {
      const picture = await createImageBitmap(blob);
      const context = new OffscreenCanvas(picture.width, picture.height).getContext('2d');
      context.drawImage(picture, 0, 0);
      return context.getImageData(0, 0, picture.width, picture.height).data;
    },
    /** How the tube differs from a PNG, in steps of 255, and how much light each has. */
    async compare(tube, base64) {
      const png = new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]);
      const [ours, theirs] = [await this.pixels(await tube.picture()), await this.pixels(png)];
      const errors = ours.map((value, index) => Math.abs(value - theirs[index]));
      const sum = (values) => values.reduce((total, value) => total + value, 0);
      const lit = (values) => sum(values.map((value, index) => index % 4 === 1 && value > 120));
      return {
        sameSize: ours.length === theirs.length,
        mean: sum(errors) / errors.length,
        // The unlit glass is up to 14, and the two may round its edge differently.
        far: sum(errors.map((error) => error > 14)),
        lit: [lit(ours), lit(theirs)],
      };
    },
  };
}

async function openBench(t, server, options) {
  // Any document of the server's will do, and this one runs no script.
  const page = await openPage(t, `${server.base}api/gallery`, { allow: /favicon|404/, ...options });
  await page.evaluate(installBench, SIZE);
  return page;
}

function render(t, file, ...args) {
  const png = join(scratch(t), 'tube.png');
  execFileSync(BINARY, ['render', file, '-o', png, '--size', String(SIZE), ...args]);
  return readFileSync(png, 'base64');
}

function assertAgree(what, { sameSize, mean, far, lit }) {
  const report = `${what}: mean error ${mean}, ${far} far off, lit ${lit}`;
  assert.ok(sameSize && lit[0] > 200 && Math.abs(lit[0] / lit[1] - 1) < 0.02, report);
  assert.ok(mean < 0.5 && far < 20, report);
}

/** Still pictures, one for each tube. */
const stills = (t) => [
  scratchFile(t, 'ibm2250.s', line(300).replace('GTRU', "GECF  L\n         GTXT  'PHOSPHOR'\n         GTRU")),
  scratchFile(t, 'cdc270.s', " CIRCLE 0,0,921\n TEXT 0,0,150,'PHOSPHOR',ALIGN=CENTRE\n"),
  'glyphs',
  scratchFile(t, 'ta22.s', " OPEN CA\n BBS\nCA AREA 4,FORM\nFORM FILL 440,'PHOSPHOR '\n"),
];

test('the page and render draw the same picture on every tube', SERVER_ONLY, async (t) => {
  for (const file of stills(t)) {
    const page = await openBench(t, await serve(t, [file]));
    const difference = await page.evaluate(
      async (png) => {
        const { tube, packet } = await bench.open('main');
        tube.feed(packet);
        return bench.compare(tube, png);
      },
      render(t, file, '--at', '9'),
    );
    assertAgree(file, difference);
    await page.close();
  }
});

test('the page and render leave the same afterglow, and none in the steady look', SERVER_ONLY, async (t) => {
  const [before, after] = [line(300), line(700)];
  const load = (seconds, source) => ({ t: seconds * 3e9, method: 'load', params: { source } });
  const header = { lightpen_recording: 1, device: 'ibm2250', options: {}, exhibit: null, from: 0 };
  const lines = [header, load(0, before), load(10, after), { t: 11 * 3e9 }].map((entry) => JSON.stringify(entry));
  const recording = scratchFile(t, 'move.lprec', `${lines.join('\n')}\n`);

  const page = await openBench(t, await serveSource(t, before));
  for (const look of ['authentic', 'steady']) {
    const { difference, trail } = await page.evaluate(
      async ([source, look, png]) => {
        const opened = await fetch('open?name=after.s', { method: 'POST', body: source });
        const moved = (await bench.open((await opened.json()).machine)).packet;
        const { tube, canvas, packet } = await bench.open('main');
        tube.setLook(look);
        for (const message of [0, 0.1, 0.2, 0.3, 0.4].map((time) => bench.stamped(time ? moved : packet, time))) {
          tube.feed(message);
          await tube.picture();
        }
        const box = canvas.getBoundingClientRect();
        const [x, y] = tube.toClient(500, 300);
        const at = 4 * (Math.floor(y - box.top) * canvas.width + Math.floor(x - box.left));
        const trail = [...(await bench.pixels(await tube.picture())).slice(at, at + 3)];
        return { trail, difference: await bench.compare(tube, png) };
      },
      [after, look, render(t, recording, '--at', '10.41', '--look', look)],
    );
    assertAgree(look, difference);
    const [red, green, blue] = trail;
    assert.ok(look === 'steady' ? green < 15 : green > 50 && green > red && red > blue, `${look}: ${trail}`);
  }
});

test('a full band takes six draw calls, and nothing is allocated for each stroke', SERVER_ONLY, async (t) => {
  const page = await openBench(t, await serve(t, ['airliner']));
  const strokes = await page.evaluate(async () => {
    const { tube, packet } = await bench.open('main');
    // All of a band's 20,000 bytes, lit.
    const band = new Uint8Array(16 + 12 * 20_000);
    band.set(new Uint8Array(packet, 0, 16));
    for (let at = 16; at < band.length; at += packet.byteLength - 16) {
      band.set(new Uint8Array(packet, 16).subarray(0, band.length - at), at);
    }
    let time = 0;
    window.frame = async () => {
      time += 1 / 30;
      tube.feed(bench.stamped(band.buffer, time));
      await tube.picture();
    };
    await frame();
    return (band.length - 16) / 12;
  });

  const profiler = await page.context().newCDPSession(page);
  const everything = { includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true };
  await profiler.send('HeapProfiler.startSampling', { samplingInterval: 256, ...everything });
  await page.evaluate(() => frame());
  const { profile } = await profiler.send('HeapProfiler.stopSampling');
  const allocated = ({ selfSize, children }) => children.reduce((sum, child) => sum + allocated(child), selfSize);
  // The smallest object is 12 bytes.
  assert.ok(allocated(profile.head) < 6 * strokes, `${allocated(profile.head)} bytes for a frame`);

  const calls = await page.evaluate(async () => {
    const calls = [];
    const { prototype } = WebGL2RenderingContext;
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value !== 'function') continue;
      prototype[name] = function (...args) {
        calls.push(name);
        return value.apply(this, args);
      };
    }
    const drawn = frame();
    const during = [...calls];
    await drawn;
    return during;
  });
  assert.equal(calls.filter((name) => name.startsWith('draw')).length, 6);
  assert.ok(calls.length < 120 && !calls.some((name) => /^create|^bufferData/.test(name)), calls.join());
});

test(
  'the picture comes back after the graphics processor is lost, and the plain canvas is about as bright',
  SERVER_ONLY,
  async (t) => {
    const server = await serveSource(t, line(300));
    const png = render(t, scratchFile(t, 'line.s', line(300)), '--look', 'steady');
    const show = async (page) => {
      await page.evaluate(async () => {
        window.shown = await bench.open('main');
        shown.tube.feed(shown.packet);
      });
      return () => page.evaluate((png) => bench.compare(shown.tube, png), png);
    };

    const page = await openBench(t, server);
    const compare = await show(page);
    await page.evaluate(async () => {
      const event = (name) => new Promise((resolve) => shown.canvas.addEventListener(name, () => setTimeout(resolve)));
      const extension = shown.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
      await Promise.all([event('webglcontextlost'), extension.loseContext()]);
      await Promise.all([event('webglcontextrestored'), extension.restoreContext()]);
    });
    await until(async () => (await compare()).lit[0] > 0, 'the picture');
    assertAgree('restored', await compare());

    const { lit } = await (await show(await openBench(t, server, { webgl: false })))();
    assert.ok(lit[0] > lit[1] / 2.2 && lit[0] < lit[1] * 2.2, `lit ${lit}`);
  },
);

/** What each of a monitor's frames shows of a still list, in the second of two seconds. */
function frames({ refreshHz, monitorHz, authentic = true }) {
  const decay = [0.02, 0.1, 0.9].map((seconds) => ({ share: 1 / 3, seconds }));
  const scene = new Scene({ decay, viewing: { flicker_hz: [29, 10], deepest_flicker: 0.7, flicker_fps: 45 } });
  const strokes = new Uint32Array(3);
  let refresh = 0;
  return Array.from({ length: 2 * monitorHz }, (_, frame) => {
    for (; refresh / refreshHz <= frame / monitorHz; refresh++) {
      scene.feed({ form: refresh ? 'repeat' : 'picture', period: 1 / refreshHz, time: refresh / refreshHz, strokes });
    }
    return scene.next({ seconds: 1 / monitorHz, authentic, monitorPeriod: 1 / monitorHz, force: false });
  }).slice(monitorHz);
}

test('no refresh rate beats against any monitor', () => {
  for (const monitorHz of [50, 60, 75, 144]) {
    for (const refreshHz of [30, 40, 50, 60]) assert.ok(frames({ refreshHz, monitorHz }).every((frame) => !frame));
    assert.ok(frames({ refreshHz: 14, monitorHz, authentic: false }).every((frame) => !frame));

    const swings = frames({ refreshHz: 14, monitorHz }).map(({ flicker }) => flicker[0]);
    const cycle = Math.round(monitorHz / 14);
    assert.ok(Math.max(...swings) - Math.min(...swings) > 0.7, 'a long list flickers');
    assert.ok(swings.slice(cycle).every((swing, index) => Math.abs(swing - swings[index]) < 1e-9));
  }
});

test('a slow graphics processor rests and gets fewer pixels, and a quick one neither', () => {
  const run = (frameMs) => {
    const governor = new Governor();
    let [drawn, readyAt] = [0, 0];
    for (let now = 0; now < 2000; now += 10) {
      if (!governor.allows(now, now < readyAt)) continue;
      governor.begin(now);
      [drawn, readyAt] = [drawn + 1, now + frameMs];
    }
    return [drawn, governor.scale < 1];
  };
  assert.deepEqual(run(5), [200, false]);
  assert.deepEqual(run(100), [10, true]);
});
