import { createTRPCClient, httpLink, TRPCClientError } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { createHTTPHandler } from '@trpc/server/adapters/standalone';
import { guard, Rescue, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { serve } from '../node/loopback.js';

test("a tRPC client's method is covered, alone, in an object and in its namespace", async () => {
  let requests = 0;
  const { router, procedure } = initTRPC.create();
  const find = procedure.query(() => Promise.reject(new Error(`request ${++requests}`)));
  const url = await serve(createHTTPHandler({ router: router({ find }) }));
  const client = createTRPCClient({ links: [httpLink({ url })] });
  const rules = [
    Retry({ attempts: 2 }),
    Rescue({ in: TRPCClientError, with: (error) => error.message }),
  ];

  expect(await guard(client.find.query, ...rules)()).toBe('request 2');
  expect(await guard({ find: client.find.query }, ...rules).find()).toBe('request 4');
  expect(await guard(client.find, ...rules).query()).toBe('request 6');
});
