// Fetches the WebAssembly. It is packed with gzip already, since not every host packs what it serves.

import { Readers } from './readers.js';

/** @import { ReadersModule, Site, WorkerModule } from './core.js' */
/** @import { News } from './protocol.js' */

/**
 * A host that takes `.gz` for an encoding has had the browser unpack it.
 * @param {Uint8Array} bytes
 */
const isPacked = (bytes) => bytes[0] === 0x1f && bytes[1] === 0x8b;

/**
 * @param {URL} url
 * @param {RequestInit} [options]
 */
async function get(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(`${url.pathname} gave status ${response.status}`);
  return response;
}

/**
 * One of the files that `lightpen curate` writes. They change without the build's checksum changing.
 * @param {string} name
 */
export const fetchCurated = (name) => get(new URL(`gallery/${name}`, import.meta.url), { cache: 'no-cache' });

/**
 * @param {URL} url
 * @param {(bytes: number) => void} progress
 */
async function download(url, progress) {
  const response = await get(url);
  let count = 0;
  const counter = new TransformStream({
    transform(chunk, next) {
      count += chunk.length;
      progress(count);
      next.enqueue(chunk);
    },
  });
  const bytes = await new Response(response.body?.pipeThrough(counter)).arrayBuffer();
  if (!isPacked(new Uint8Array(bytes))) return bytes;
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

/**
 * @param {string} build The checksum that the page gave.
 * @param {number} size Of the download.
 * @param {(news: News) => void} tell
 * @param {number} [idleSeconds] Makes it a kiosk.
 * @returns {Promise<Site>}
 */
export async function loadSite(build, size, tell, idleSeconds) {
  /** @param {string} name */
  const built = (name) => new URL(`built/${name}?build=${build}`, import.meta.url);
  /** @param {number} bytes */
  const progress = (bytes) => tell({ news: 'loading', what: 'the machines', part: Math.min(bytes / size, 1) });
  /** @type {[WorkerModule, ReadersModule, ArrayBuffer, string]} */
  const [worker, readers, bytes, curation] = await Promise.all([
    import(built('worker.js').href),
    import(built('readers.js').href),
    download(built('worker.wasm.gz'), progress),
    fetchCurated('index.json').then((response) => response.text()),
  ]);
  await worker.default({ module_or_path: bytes });
  /** @param {Uint8Array} packed */
  const unpack = (packed) => (isPacked(packed) ? worker.gunzip(packed) : packed);
  return new worker.Site(new Readers(readers, built('readers.wasm.gz'), unpack, tell), curation, idleSeconds);
}
