import { assert } from 'chai';
import { applyRules, Ensure, explain, guard, Report, Rescue, Retry } from 'rescata';
import { test } from 'vitest';
import { generatorOf, KINDS, LOOKALIKES, readAll, WAYS } from './iterating.js';
import {
  Base,
  endsOf,
  heard,
  Other,
  raise,
  refuses,
  rejectionOf,
  sleep,
  thrownBy,
} from './probes.js';

/** Each attempt takes the next script: it throws the errors in that, and yields the rest. */
function scripted(kind, ...scripts) {
  const body = generatorOf(kind, function* () {
    for (const step of scripts[body.attempts++]) yield step instanceof Error ? raise(step) : step;
    return 'end';
  });
  body.attempts = 0;
  return body;
}

const [first, second, third] = [new Base('first'), new Base('second'), new Base('third')];

for (const kind of KINDS) {
  for (const [way, cover] of Object.entries(WAYS)) {
    const retried = (body) => cover(body, (named) => [Retry({ ...named, in: Base })]);

    test(`${kind}, ${way}: a failure before the first value is retried`, async () => {
      const body = scripted(kind, [first], [second], ['a', 'b']);
      assert.deepEqual(await readAll(retried(body)()), { values: ['a', 'b'], returned: 'end' });
    });

    test(`${kind}, ${way}: nothing is retried once the caller has had a value`, async () => {
      const body = scripted(kind, [first], [undefined, second], ['again']);
      const { values, thrown } = await readAll(retried(body)());
      assert.deepEqual([values, body.attempts], [[undefined], 2]);
      assert.strictEqual(thrown, second);
    });
  }

  test(`${kind}: when the attempts run out, the last error is reported and rescued`, async () => {
    const log = [];
    const each = guard(
      scripted(kind, [first], [second], [third], ['a']),
      Retry({ before: (error, call) => log.push(`${error.message} ${call.yielded}`) }),
      Report((error) => log.push(`reported ${error.message}`)),
      Rescue((_error, call) => call.attempts),
      Ensure((_self, call) => log.push(call.outcome)),
    );
    assert.deepEqual(await readAll(each()), { values: [], returned: 3 });
    assert.deepEqual(log, ['first 0', 'second 0', 'reported third', 'rescued']);
  });

  test(`${kind}: an error that the caller throws in is not retried`, async () => {
    const body = scripted(kind, ['a'], ['again']);
    const generator = guard(body, Retry())();
    await generator.next();
    assert.strictEqual(await rejectionOf((async () => generator.throw(first))()), first);
    assert.strictEqual(body.attempts, 1);
  });

  test(`${kind}: each attempt has the same arguments and receiver, and is sent the caller's values`, async () => {
    const seen = [];
    const body = generatorOf(kind, function* (...args) {
      if (seen.push([this, ...args]) === 1) raise(first);
      return yield 'a';
    });
    const generator = guard(body, Retry()).call('self', 1, 2);
    await generator.next();
    assert.deepEqual(await generator.next('sent'), { value: 'sent', done: true });
    assert.deepEqual(seen, Array(2).fill(['self', 1, 2]));
  });

  test(`${kind}: nothing runs and no signal is judged until the first next()`, async () => {
    const [log, controller] = [[], new AbortController()];
    const body = scripted(kind, ['a']);
    const each = guard(
      body,
      Retry({ signal: (call) => log.push(call.attempts) && controller.signal }),
      Ensure((_self, call) => log.push(call.outcome)),
    );
    const [read, unread] = [each(), each()];
    await sleep();
    controller.abort(second);
    await unread.return();
    assert.deepEqual(log, []);
    assert.strictEqual((await readAll(read)).thrown, second);
    assert.deepEqual([log, body.attempts], [[0, 'threw'], 0]);
  });

  test(`${kind}: a signal that is not aborted lets the attempts run`, async () => {
    const { signal } = new AbortController();
    const each = guard(scripted(kind, [first], ['a']), Retry({ signal }));
    assert.deepEqual((await readAll(each())).values, ['a']);
  });

  test(`${kind}: an argument that an attempt uses up rules out a retry, and an array does not`, async () => {
    const outcomeWith = async (source) => {
      let attempts = 0;
      const body = generatorOf(kind, function* (items) {
        const all = [...items];
        if (++attempts === 1) raise(first);
        yield* all;
      });
      const each = guard(body, Retry());
      let outcome;
      const ends = await endsOf(async () => (outcome = await readAll(each(source))));
      return [outcome.thrown ?? outcome.values, ...ends];
    };
    assert.deepEqual(await outcomeWith(scripted('sync', ['a'])()), [first, 'spent']);
    assert.deepEqual(await outcomeWith(new Set(['a']).values()), [first, 'spent']);
    assert.deepEqual(await outcomeWith(['a']), [['a'], 'recovered']);
  });

  test(`${kind}: a generator as any argument rules out a retry`, async () => {
    const body = scripted(kind, [first], ['a']);
    const { thrown } = await readAll(guard(body, Retry())(null, scripted(kind, [])()));
    assert.deepEqual([thrown, body.attempts], [first, 1]);
  });

  test(`${kind}: an argument that is only named like a generator does not rule out a retry`, async () => {
    const each = guard(scripted(kind, [first], ['a']), Retry());
    assert.deepEqual((await readAll(each(...LOOKALIKES))).values, ['a']);
  });

  test(`${kind}: listeners hear one 'recovered' or 'gaveUp' for a call whose error a Retry takes`, async () => {
    const endsWith = (...scripts) =>
      endsOf(() => readAll(guard(scripted(kind, ...scripts), Retry({ in: Base }))()));
    assert.deepEqual(await endsWith(['a']), []);
    assert.deepEqual(await endsWith([new Other()]), []);
    assert.deepEqual(await endsWith([first], ['a', 'b']), ['recovered']);
    assert.deepEqual(await endsWith([first], []), ['recovered']);
    assert.deepEqual(await endsWith([first], [second], [third]), ['attempts']);
    assert.deepEqual(await endsWith([first], [new Other()]), ['unmatched']);
    assert.deepEqual(await endsWith(['a', first]), []);
    assert.deepEqual(await endsWith([first], ['a', second]), ['stopped']);
  });

  test(`${kind}: a caller who leaves after a retry's first value has recovered`, async () => {
    const events = await heard(['retried', 'recovered', 'gaveUp'], async () => {
      for await (const value of guard(scripted(kind, [first], ['a', 'b']), Retry())())
        if (value) break;
    });
    assert.deepEqual(
      events.map(({ type, call }) => [type, call.attempts, call.yielded]),
      [
        ['retried', 1, 0],
        ['recovered', 2, 1],
      ],
    );
  });

  test(`${kind}: a class's Retry reaches a generator only if \`only\` has its name`, async () => {
    const attemptsUnder = async (options) => {
      class Feed {}
      Feed.prototype.each = scripted(kind, [first], ['a']);
      const body = Feed.prototype.each;
      applyRules(Feed, Retry(options));
      await readAll(new Feed().each());
      return [body.attempts, explain(Feed, 'each').includes('Retry')];
    };
    assert.deepEqual(await attemptsUnder({ only: 'each' }), [2, true]);
    assert.deepEqual(await attemptsUnder({ only: [/other/, 'each'] }), [2, true]);
    for (const options of [{}, { only: /each/ }, { only: 'each', until: Boolean }]) {
      assert.deepEqual(await attemptsUnder(options), [1, false]);
    }
  });

  test(`${kind}: a class's Retry does not repeat what the method's fallback has yielded`, async () => {
    const body = scripted(kind, [first], [first]);
    class Feed {}
    Feed.prototype.each = guard(body, Rescue(scripted(kind, ['a', second])));
    applyRules(Feed, Retry({ only: 'each' }));
    assert.deepEqual(await readAll(new Feed().each()), { values: ['a'], thrown: second });
    assert.strictEqual(body.attempts, 1);
  });
}

test('Retry may decorate a generator method, or a class that names one', async () => {
  @Retry({ only: ['named'] })
  class Feed {
    @Retry()
    *sync(body) {
      yield* body();
    }
    @Retry()
    async *async(body) {
      yield* body();
    }
    async *named(body) {
      yield* body();
    }
  }
  for (const name of ['sync', 'async', 'named']) {
    const { values } = await readAll(new Feed()[name](scripted('sync', [first], ['a'])));
    assert.deepEqual(values, ['a']);
  }
});

test('`until` is refused on a guarded generator', () => {
  refuses(
    () => guard(function* each() {}, Retry({ until: Boolean })),
    'each: "until" of @Retry cannot cover a generator, as what it has yielded cannot be taken back',
  );
});

test('a sync generator retries without waiting', () => {
  const each = guard(scripted('sync', [first], ['a']), Retry({ delay: 3_600_000 }));
  assert.deepEqual([...each()], ['a']);
});

test('parameters that throw are retried, but not before the first next()', async () => {
  for (const kind of KINDS) {
    let attempts = 0;
    const failOnce = (error) => (++attempts === 1 ? raise(error) : 'a');
    class Feed {
      @Retry({ in: Base })
      *sync(error, value = failOnce(error)) {
        yield value;
      }
      @Retry({ in: Base })
      async *async(error, value = failOnce(error)) {
        yield value;
      }
    }
    const generator = new Feed()[kind](first);
    await sleep();
    assert.strictEqual(attempts, 1);
    assert.deepEqual((await readAll(generator)).values, ['a']);
    attempts = 0;
    assert.instanceOf(
      thrownBy(() => new Feed()[kind](new Other())),
      Other,
    );
  }
});

test('parameters that read an iterator and throw are not retried, so the call itself throws', () => {
  class Feed {
    @Retry()
    *sync([value = raise(first)]) {
      yield value;
    }
    @Retry()
    async *async([value = raise(first)]) {
      yield value;
    }
  }
  for (const kind of KINDS) {
    const thrown = thrownBy(() => new Feed()[kind]([undefined, 'second item'].values()));
    assert.strictEqual(thrown, first);
  }
});

test('a matcher that throws on the error of a parameter loses neither error', () => {
  const each = guard(
    function* (value = raise(first)) {
      yield value;
    },
    Retry({ when: () => raise(second) }),
  );
  const thrown = thrownBy(each);
  assert.deepEqual([thrown.error, thrown.suppressed], [second, first]);
});

test('return() does not end a wait between attempts, and a signal does', async () => {
  const [log, controller] = [[], new AbortController()];
  const body = scripted('async', [first], ['a']);
  const generator = guard(body, Retry({ delay: 3_600_000, signal: controller.signal }))();
  const answer = rejectionOf(generator.next());
  await sleep();
  const closing = generator.return().then(() => log.push('closed'));
  await sleep(10);
  assert.deepEqual(log, []);
  controller.abort(second);
  assert.strictEqual(await answer, second);
  await closing;
  assert.deepEqual([log, body.attempts], [['closed'], 1]);
});

test('the attempts go on for a next() that has a return() queued behind it', async () => {
  const generator = guard(scripted('async', [first], [second], ['a', 'b']), Retry({ delay: 1 }))();
  assert.deepEqual(await Promise.all([generator.next(), generator.return('early')]), [
    { value: 'a', done: false },
    { value: 'early', done: true },
  ]);
});

test('calls to next() that are queued during a wait are answered in order', async () => {
  const generator = guard(scripted('async', [first], ['a', 'b']), Retry({ delay: 1 }))();
  const answers = await Promise.all([generator.next(), generator.next(), generator.next()]);
  assert.deepEqual(
    answers.map(({ value }) => value),
    ['a', 'b', 'end'],
  );
});

test("a class's Retry does not multiply the attempts of a generator that another delegates to", async () => {
  let attempts = 0;
  @Retry({ only: ['outer', 'inner'] })
  class Feed {
    *outer() {
      yield* this.inner();
    }
    *inner() {
      attempts++;
      yield raise(new Base());
    }
  }
  assert.instanceOf((await readAll(new Feed().outer())).thrown, Base);
  assert.strictEqual(attempts, 3);
});
