// A reverse proxy on loopback, as a web server would be set up in front of lightpen. It can also cut its connections, or
// let nothing through them.

import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { atEnd } from './harness.js';

/**
 * Serves `server` under `prefix`. `strays` lists the paths asked for outside it. With `rewritesHost` the browser's
 * Host header travels as X-Forwarded-Host.
 */
export async function proxyTo(t, server, { prefix = '/', rewritesHost = false } = {}) {
  const upstream = { host: '127.0.0.1', port: server.port };
  const strays = [];
  const sockets = new Set();
  let down = false;

  function translate({ url, headers }) {
    if (!url.startsWith(prefix)) strays.push(url);
    const rewritten = { host: `${upstream.host}:${upstream.port}`, 'x-forwarded-host': headers.host };
    return { path: url.slice(prefix.length - 1), headers: { ...headers, ...(rewritesHost && rewritten) } };
  }

  const proxy = createServer((asked, reply) => {
    const passed = request({ ...upstream, ...translate(asked), method: asked.method, agent: false }, (answer) => {
      answer.pipe(reply.writeHead(answer.statusCode, answer.headers));
    });
    asked.pipe(passed).on('error', () => reply.destroy());
  });
  proxy.on('upgrade', (asked, socket) => {
    const { path, headers } = translate(asked);
    const lines = [`GET ${path} HTTP/1.1`, ...Object.entries(headers).map((header) => header.join(': '))];
    const passed = connect(upstream);
    passed.write(`${lines.join('\r\n')}\r\n\r\n`);
    for (const [from, to] of [
      [socket, passed],
      [passed, socket],
    ]) {
      from.on('error', () => {}).on('close', () => to.destroy());
      from.pipe(to);
    }
  });
  proxy.on('connection', (socket) => (down ? socket.destroy() : sockets.add(socket)));
  await once(proxy.listen(0, upstream.host), 'listening');

  function cut() {
    down = true;
    for (const socket of sockets) socket.destroy();
  }
  atEnd(t, () => {
    cut();
    proxy.close();
  });
  return {
    base: `http://${upstream.host}:${proxy.address().port}${prefix}`,
    consolePage: `http://${upstream.host}:${proxy.address().port}${prefix}console`,
    strays,
    cut,
    silence() {
      for (const socket of sockets) socket.cork();
    },
    mend() {
      down = false;
    },
  };
}
