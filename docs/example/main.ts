import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Themes, type Theme } from './service.js';

async function show(title: string, load: () => Promise<Theme>): Promise<void> {
  console.log(title);
  console.log(`  colour: ${(await load()).colour}`);
}

const themes = new Themes();
for (const name of ['valid.json', 'missing.json', 'broken.txt']) {
  await show(`read ${name}`, () => themes.read(name));
}

const server = createServer((_request, response) => {
  response.writeHead(200, { connection: 'close' }).end('{ "colour": "blue" }');
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
await show('download from a server', () => themes.download(url));
await once(server.close(), 'close');
await show('download after it has closed', () => themes.download(url));
