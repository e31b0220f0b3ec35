// A plain file host on loopback, with the site in a subfolder. It sets no header but the type, packs nothing and has no
// folder indexes. The benchmark uses it too.

import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const SITE = process.env.LIGHTPEN_SITE ?? fileURLToPath(new URL('../../dist/site', import.meta.url));
const FOLDER = '/museum/early%20displays/';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/**
 * `served` lists the files that were asked for, and `strays` the requests for anything else. `intercept(name, bytes, reply)`
 * may answer in its own way, and then returns true.
 */
export async function hostSite(intercept = () => false, site = SITE) {
  if (!existsSync(site)) throw new Error(`${site} is missing: run scripts/site`);
  const [served, strays] = [[], []];
  const host = createServer(({ url }, reply) => {
    const { pathname } = new URL(url, 'http://localhost');
    const name = pathname.slice(FOLDER.length);
    if (!pathname.startsWith(FOLDER) || !extname(name) || !existsSync(join(site, name))) {
      strays.push(url);
      return reply.writeHead(404).end();
    }
    served.push(name);
    const bytes = readFileSync(join(site, name));
    reply.setHeader('Content-Type', TYPES[extname(name)] ?? 'application/octet-stream');
    if (!intercept(name, bytes, reply)) reply.end(bytes);
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const base = `http://127.0.0.1:${host.address().port}${FOLDER}`;
  function close() {
    host.closeAllConnections();
    host.close();
  }
  return { base, url: `${base}index.html`, served, strays, close };
}
