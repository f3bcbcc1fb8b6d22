import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

/** The URL of a server that lives as long as the test. */
export async function serve(handler) {
  const { url, close } = await listen(handler);
  onTestFinished(close);
  return url;
}

/** The URL of a port on which nothing listens any more. */
export async function closedPort() {
  const { url, close } = await listen();
  await close();
  return url;
}
