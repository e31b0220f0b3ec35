// How to start the browser, for the tests and the benchmark: $CHROMIUM, or the first one on PATH.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--enable-unsafe-swiftshader',
];

export function launchOptions() {
  const folders = process.env.PATH.split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found = process.env.CHROMIUM ?? names.flatMap((name) => folders.map((dir) => join(dir, name))).find(existsSync);
  assert.ok(found, 'no Chromium on PATH: install it, or set CHROMIUM to its path');
  return { executablePath: found, args: FLAGS };
}

/** For a page's first script: the plain canvas is far cheaper than software WebGL. */
export function withoutWebGL() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.startsWith('webgl') ? null : getContext.call(this, kind, ...rest);
  };
}
