import { applyRules, Ensure, explain, guard, policy, Report, Rescue, Retry } from 'rescata';
import { FollowObservables } from 'rescata/rxjs';
import {
  asyncScheduler,
  BehaviorSubject,
  catchError,
  concat,
  connectable,
  defer,
  firstValueFrom,
  from,
  lastValueFrom,
  map,
  NEVER,
  Observable,
  observeOn,
  of,
  share,
  shareReplay,
  Subject,
  take,
  throwError,
  timer,
  toArray,
} from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  Base,
  consoleErrors,
  endsOf,
  fail,
  Other,
  raise,
  refuses,
  sleep,
  thrownBy,
} from '../behaviour/probes.js';
import { serve } from './loopback.js';

const follow = (method, ...rules) => guard(method, FollowObservables(), ...rules);
const failing = (error = new Base()) => throwError(() => error);
const outcomesIn = (log) => Ensure((_self, call) => log.push(call.outcome));
const valuesOf = (observable) => lastValueFrom(observable.pipe(toArray()));

/** Subscribes, and writes each notification to the log. */
const watch = (observable, log) =>
  observable.subscribe({
    next: (value) => log.push(value),
    error: (error) => log.push(error),
    complete: () => log.push('complete'),
  });

function notificationsOf(observable) {
  const log = [];
  watch(observable, log);
  return log;
}

test('without the rule an Observable comes back untouched', () => {
  const source = failing();
  expect(guard(() => source, Retry({ delay: false }), Rescue(fail))()).toBe(source);
});

test('nothing is subscribed until the caller does, and each subscription is a call', () => {
  const log = [];
  const source = defer(() => {
    log.push('subscribed');
    return of(1, 2);
  });
  const observable = follow(() => {
    log.push('called');
    return source;
  }, outcomesIn(log))();
  expect([observable.constructor, log.splice(0)]).toEqual([Observable, ['called']]);
  for (let count = 0; count < 2; count++) {
    watch(observable, log);
    expect(log.splice(0)).toEqual(['subscribed', 1, 2, 'returned', 'complete']);
  }
});

test('an error notification goes through retry, report, rescue and ensure; values stay emitted', () => {
  const log = [];
  let calls = 0;
  const observable = follow(
    () => concat(of(++calls), failing()),
    Retry({ delay: false, attempts: 2 }),
    Report((_error, call) => log.push(`reported after ${call.attempts}`)),
    Rescue(() => of('a', 'b')),
    outcomesIn(log),
  )();
  watch(observable, log);
  expect(log.splice(0)).toEqual([1, 2, 'reported after 2', 'a', 'b', 'rescued', 'complete']);
  watch(observable, log);
  expect(log.splice(0)).toEqual([1, 3, 'reported after 2', 'a', 'b', 'rescued', 'complete']);
});

test('an error that no rule takes is passed on as it is, and `as` translates one', () => {
  const error = new Other();
  const run = follow(failing, Rescue({ in: Base, as: RangeError }));
  expect(notificationsOf(run(error))[0]).toBe(error);
  expect(notificationsOf(run(new Base('inner')))).toEqual([
    new RangeError('inner', { cause: new Base('inner') }),
  ]);
});

test('a retry calls the method again, waits, and awaits `before` and ensurers', async () => {
  const log = [];
  const later = (text) => () => sleep().then(() => log.push(text));
  let calls = 0;
  const load = async () => (++calls < 3 ? fail() : calls);
  const run = follow(
    () => from(load()),
    Retry({ delay: 1, before: later('before') }),
    Ensure(later('ensured')),
  );
  expect([await valuesOf(run()), log]).toEqual([[3], ['before', 'before', 'ensured']]);
});

test('a retry in which the method itself throws is one more failed attempt', () => {
  const steps = [failing, fail, () => of('third')];
  expect(notificationsOf(follow(() => steps.shift()(), Retry({ delay: false }))())).toEqual([
    'third',
    'complete',
  ]);
});

test('thousands of sync retries do not grow the stack', () => {
  let calls = 0;
  const error = new Base();
  const run = follow(
    () => (++calls < 20_000 ? failing(error) : of(calls)),
    Retry({ delay: false, attempts: 1e5 }),
  );
  expect(notificationsOf(run())).toEqual([20_000, 'complete']);
});

test('a rescuer that only logs completes the stream; its value, or its promise of one, is emitted', async () => {
  for (const [rescuer, values] of [
    [() => {}, []],
    [async () => {}, []],
    [() => null, [null]],
    [async () => [1, 2], [[1, 2]]],
    [async () => of(1, 2), [1, 2]],
  ]) {
    expect(await valuesOf(follow(() => failing(), Rescue(rescuer))())).toEqual(values);
  }
});

test("a rescuer's own error is the stream's, and is neither retried nor rescued", async () => {
  const error = new Other();
  for (const rescuer of [() => raise(error), async () => raise(error), () => failing(error)]) {
    const log = [];
    const run = follow(() => failing(), Retry({ delay: false }), Rescue(rescuer), outcomesIn(log));
    await expect(valuesOf(run())).rejects.toBe(error);
    expect(log).toEqual(['threw']);
  }
});

test('what a chore resolves with is not emitted', async () => {
  const run = follow(
    () => of(1),
    Ensure(async () => of('ignored')),
    Ensure(() => of('ignored')),
  );
  expect(await valuesOf(run())).toEqual([1]);
});

test('an ensurer on success does not fire before a request that then fails', async () => {
  const log = [];
  const run = follow(
    () => concat(timer(1), failing()),
    Ensure({ on: 'success', with: () => log.push('success') }),
    Ensure({ on: 'failure', with: () => log.push('failure') }),
  );
  await expect(valuesOf(run())).rejects.toBeInstanceOf(Base);
  expect(log).toEqual(['failure']);
});

test('unsubscribing reaches the source, and then the ensurers run once', () => {
  const log = [];
  const source = new Observable(() => () => log.push('torn down'));
  watch(follow(() => source, Retry({ delay: false }), outcomesIn(log))(), log).unsubscribe();
  expect(log).toEqual(['torn down', 'returned']);
});

test('an endless sync source stops when its subscriber has had enough', () => {
  const log = [];
  const source = new Observable((subscriber) => {
    for (let count = 0; !subscriber.closed && count < 9; count++) subscriber.next(log.push(count));
  });
  notificationsOf(follow(() => source, outcomesIn(log))().pipe(take(2)));
  expect(log).toEqual([0, 1, 'returned']);
});

test('unsubscribing ends a wait: no attempt, report or rescue follows', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const log = [];
  const note = (text) => () => void log.push(text);
  const errors = vi.spyOn(console, 'error');
  const subscription = follow(
    () => {
      log.push('called');
      return failing();
    },
    Retry({ delay: 60_000 }),
    Report(note('reported')),
    Rescue(note('rescued')),
    outcomesIn(log),
  )().subscribe();
  expect(vi.getTimerCount()).toBe(1);
  subscription.unsubscribe();
  expect(vi.getTimerCount()).toBe(0);
  await vi.runAllTimersAsync();
  expect([log, errors.mock.calls]).toEqual([['called', 'threw'], []]);
  errors.mockRestore();
});

test("an async rescuer's Observable is not subscribed once the caller has left", async () => {
  const log = [];
  const fallback = defer(() => {
    log.push('subscribed');
    return NEVER;
  });
  const run = follow(
    () => failing(),
    Rescue(async () => fallback),
    outcomesIn(log),
  );
  run().subscribe().unsubscribe();
  await sleep();
  expect(log).toEqual(['rescued']);
});

test("an ensurer's error is the stream's, or the console's once the caller has left", async () => {
  const error = new Other();
  const run = follow(
    (source) => source,
    Ensure(() => raise(error)),
  );
  expect(notificationsOf(run(of(1)))).toEqual([1, error]);
  expect(await consoleErrors(() => run(NEVER).subscribe().unsubscribe())).toEqual([error]);
});

test('a signal is asked at each subscription, and an aborted one subscribes to nothing', () => {
  const controller = new AbortController();
  const observable = follow(
    () => of(1),
    Retry({ delay: false, signal: () => controller.signal }),
  )();
  expect(notificationsOf(observable)).toEqual([1, 'complete']);
  controller.abort('stop');
  expect(notificationsOf(observable)).toEqual(['stop']);
});

test("`until` does not apply to an Observable's values", () => {
  const run = follow(() => of(1), Retry({ delay: false, until: () => false }));
  expect(notificationsOf(run())).toEqual([1, 'complete']);
});

test('a Subject or a connectable comes back as it is, but what its pipe gives is followed', () => {
  const run = follow(
    (source) => source,
    Rescue(() => of('rescued')),
  );
  for (const source of [new Subject(), new BehaviorSubject(1), connectable(of(1))]) {
    expect(run(source)).toBe(source);
  }
  const subject = new Subject();
  const log = notificationsOf(run(subject.pipe(map((value) => value * 2))));
  subject.next(1);
  subject.error(new Base());
  expect(log).toEqual([2, 'rescued', 'complete']);
});

test('methods that return anything else, or throw at once, behave as before', async () => {
  const log = [];
  const rules = [Rescue(() => 'rescued'), outcomesIn(log)];
  const source = failing();
  expect([follow(() => 1, ...rules)(), follow(fail, ...rules)()]).toEqual([1, 'rescued']);
  expect(await follow(async () => source, ...rules)()).toBe(source);
  expect(log).toEqual(['returned', 'rescued', 'returned']);
});

test('it works on a member, on a class and in a policy, each for its own scope', () => {
  const log = [];
  @policy(FollowObservables(), Rescue({ in: Base, with: () => of('class') }))
  class Service {
    @FollowObservables()
    @Rescue({ in: Other, with: () => of('member') })
    both(error) {
      return failing(error);
    }
    @Report(() => log.push('reported'))
    classOnly() {
      return failing();
    }
  }
  const service = new Service();
  expect(
    [service.both(new Other()), service.both(new Base()), service.classOnly()].map(
      (observable) => notificationsOf(observable)[0],
    ),
  ).toEqual(['member', 'class', 'class']);
  expect(log).toEqual([]);
  expect(explain(Service, 'both')).toMatch(/method\n {4}@FollowObservables\(\)\n {4}@Rescue/);
});

test("under `outermost` a stream's own work is nested, and its subscriber's is not", async () => {
  let leftOver;
  class Service {
    watch() {
      leftOver = sleep(5).then(() => this.fail());
      return concat(of(1), timer(1).pipe(map(() => this.fail())));
    }
    fail() {
      fail();
    }
  }
  applyRules(
    Service,
    FollowObservables(),
    Rescue({ outermost: true, with: (_error, call) => `rescued ${call.name}` }),
  );
  const service = new Service();
  const pairs = service.watch().pipe(map((value) => [value, service.fail()]));
  expect(await valuesOf(pairs)).toEqual([
    [1, 'rescued fail'],
    ['rescued watch', 'rescued fail'],
  ]);
  expect(await leftOver).toBe('rescued fail');
  expect(await firstValueFrom(service.watch())).toBe(1);
});

test('it needs its parentheses', () => {
  refuses(() => {
    @FollowObservables
    class Service {}
    return Service;
  }, '@FollowObservables needs parentheses, with nothing in them: write @FollowObservables()');
});

test("a retried async method's Observable is its result, and its ensurers run", async () => {
  const [log, source] = [[], of(1)];
  const steps = [fail, () => source];
  expect(
    await follow(async () => steps.shift()(), Retry({ delay: false }), outcomesIn(log))(),
  ).toBe(source);
  expect(log).toEqual(['returned']);
});

test('what a teardown throws comes out of `unsubscribe()`, as it does without rules', () => {
  const error = new Base();
  const source = new Observable(() => () => raise(error));
  const errorsOf = (observable) => thrownBy(() => observable.subscribe().unsubscribe()).errors;
  expect(errorsOf(source)).toEqual([error]);
  expect(errorsOf(follow(() => source, Retry({ delay: false }))())).toEqual([error]);
});

test('what the teardown of a stream that ends at once throws is logged', async () => {
  const source = new Observable((subscriber) => {
    subscriber.complete();
    return fail;
  });
  const log = [];
  const logged = await consoleErrors(() =>
    watch(follow(() => source, Retry({ delay: false }))(), log),
  );
  expect([log, logged.length]).toEqual([['complete'], 1]);
});

test.for([
  ['from(promise)', (post) => from(post())],
  ['shareReplay', (post) => defer(post).pipe(shareReplay(1))],
  ['translated from(promise)', (post) => from(post()).pipe(catchError(() => failing()))],
  ['rescheduled from(promise)', (post) => from(post()).pipe(observeOn(asyncScheduler))],
])('the subscribers of a %s stream share the request that a retry made', async ([, streamOf]) => {
  let posts = 0;
  const url = await serve((_request, response) => response.end(String(++posts)));
  async function post() {
    const answer = await (await fetch(url, { method: 'POST' })).text();
    return answer === '1' ? fail() : answer;
  }
  const stream = follow(() => streamOf(post), Retry({ delay: false }))();
  const values = await Promise.all([1, 2, 3].map(() => valuesOf(stream)));
  expect([values, posts]).toEqual([[['2'], ['2'], ['2']], 2]);
});

test('a late subscriber of a failed request gets the answer of its retry', async () => {
  let posts = 0;
  const post = async () => (++posts < 3 ? fail() : posts);
  const stream = follow(() => from(post()), Retry({ delay: false }))();
  const values = [await Promise.all([valuesOf(stream), valuesOf(stream)]), await valuesOf(stream)];
  expect([values, posts]).toEqual([[[[3], [3]], [3]], 3]);
});

test('a late subscriber that meets an error of its own calls the method again', () => {
  let [calls, subscriptions] = [0, 0];
  function method() {
    const call = ++calls;
    return defer(() => (++subscriptions % 2 === 1 ? fail() : of(call)));
  }
  const stream = follow(method, Retry({ delay: false }))();
  expect([notificationsOf(stream), notificationsOf(stream)]).toEqual([
    [2, 'complete'],
    [3, 'complete'],
  ]);
});

test('subscribers that fail together share a retry, however long each of them waits', async () => {
  let posts = 0;
  const post = async () => (++posts < 3 ? fail() : posts);
  const delays = [1, 40, 1];
  const method = () => from(post()).pipe(catchError(() => failing()));
  const stream = follow(method, Retry({ delay: () => delays.shift() }))();
  expect([await Promise.all([valuesOf(stream), valuesOf(stream)]), posts]).toEqual([[[3], [3]], 3]);
});

const reused = new Base();

test.for([
  ['has emitted', () => new Base(), true],
  ['is silent', () => new Base(), false],
  ['has emitted, with the same error object', () => reused, true],
])("one who fails after another's retry %s calls the method", async ([, errorOf, emits]) => {
  const connections = [];
  class Feed {
    token = 1;
    @FollowObservables()
    @Retry({ delay: false, before: 'refresh' })
    watch() {
      const { token } = this;
      return new Observable((subscriber) => void connections.push({ token, subscriber }));
    }
    refresh() {
      this.token++;
    }
  }
  const stream = new Feed().watch();
  stream.subscribe();
  stream.subscribe();
  connections[0].subscriber.error(errorOf());
  if (emits) connections[2].subscriber.next('recovered');
  await sleep();
  connections[1].subscriber.error(errorOf());
  expect(connections.map(({ token }) => token)).toEqual([1, 1, 2, 3]);
});

test('each subscription that has been retried ends in one recovery or one giving up', async () => {
  const endsAfter = (second, use, options) => {
    const steps = [failing, second];
    return endsOf(() =>
      use(follow(() => steps.shift()(), Retry({ delay: false, attempts: 2, ...options }))()),
    );
  };
  const leave = (stream) => {
    stream.subscribe().unsubscribe();
    return sleep();
  };
  expect([
    await endsAfter(() => of(1), valuesOf, { until: () => false }),
    await endsAfter(() => of(), valuesOf),
    await endsAfter(() => concat(of(1), NEVER), firstValueFrom),
    await endsAfter(failing, valuesOf),
    await endsAfter(() => NEVER, leave),
    await endsAfter(() => of(1), leave, { delay: 60_000 }),
  ]).toEqual([['recovered'], ['recovered'], ['recovered'], ['attempts'], ['aborted'], ['aborted']]);
});

test('a method that throws, and then returns its Observable, has recovered', async () => {
  const steps = [fail, () => NEVER];
  expect(await endsOf(follow(() => steps.shift()(), Retry({ delay: false })))).toEqual([
    'recovered',
  ]);
});

test('in an outage, subscribers whose waits differ send their own requests, unless they `share()`', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  async function requestsWith(delay, ...operators) {
    const request = vi.fn(() => sleep(3).then(fail));
    const watch = guard(() => from(request()), FollowObservables(), Retry({ delay }));
    const stream = watch().pipe(...operators);
    const ends = Promise.allSettled([1, 2, 3].map(() => lastValueFrom(stream)));
    await Promise.all([ends, vi.runAllTimersAsync()]);
    return request.mock.calls.length;
  }
  let wait = 0;
  const differing = () => (wait += 10);
  expect(await requestsWith(10)).toBe(3);
  expect(await requestsWith(differing)).toBe(7);
  expect(await requestsWith(differing, share())).toBe(3);
});

test('`closed` is there if the subscriber has left, also during a wait or a fallback', async () => {
  const log = [];
  const ensurer = Ensure((_self, call) =>
    log.push([call.outcome, 'closed' in call && call.closed]),
  );
  const leave = (...args) =>
    follow(...args, ensurer)()
      .subscribe()
      .unsubscribe();
  leave(() => NEVER);
  leave(() => failing(), Retry({ delay: 3_600_000 }));
  leave(
    () => failing(),
    Rescue(() => NEVER),
  );
  await sleep();
  await firstValueFrom(follow(() => of(1, 2), ensurer)());
  expect(log.sort()).toEqual([
    ['rescued', true],
    ['returned', true],
    ['returned', true],
    ['threw', true],
  ]);
});

test('`closed` is absent if the source has ended, even if the subscriber leaves between two ensurers', async () => {
  const log = [];
  const ensurers = [Ensure(() => sleep()), Ensure((_self, call) => log.push('closed' in call))];
  for (const source of [of(1), failing()]) {
    watch(follow(() => source, ...ensurers)(), []);
    watch(follow(() => source, ...ensurers)(), []).unsubscribe();
  }
  await vi.waitFor(() => expect(log).toEqual([false, false, false, false]));
});

test('FollowObservables reaches an inherited method exactly when another rule of its scope does', () => {
  class Parent {
    watch() {
      return throwError(() => new Base());
    }
  }
  for (const inherited of [true, false]) {
    @FollowObservables()
    @Rescue({ inherited, with: () => of('rescued') })
    class Child extends Parent {
      own() {
        return this.other();
      }
    }
    expect(Object.hasOwn(Child.prototype, 'watch')).toBe(inherited);
    expect(notificationsOf(new Child().watch())[0] === 'rescued').toBe(inherited);
  }
});
