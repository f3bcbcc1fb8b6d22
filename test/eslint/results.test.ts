// The three lint rules that look at what a method returns.
import { describe } from 'vitest';
import { testLintRule } from './cases.js';

const service = (onClass, method) => `${onClass} class Service { ${method} other() {} }`;
const returning = (type, rules = '@Report(log)') =>
  service('', `${rules} run(): ${type} { return fail(); }`);

describe('Observables', () => {
  const watch = 'watch() { return of(1); }';
  testLintRule('require-follow-observables', {
    flags: {
      "a method's rule, by the inferred type": [service('', `@Retry() ${watch}`), 'onMethod'],
      'an Observable that may be missing': [
        returning('Observable<number> | undefined'),
        'onMethod',
      ],
      "a class's rule": [service('@Report(log)', watch), 'onClass'],
      "a class's rule, if only the method follows": [
        service('@Report(log)', `@FollowObservables() @Retry() ${watch}`),
        'onClass',
      ],
      "a method's rule, if only the class follows": [
        service('@FollowObservables()', `@Retry() ${watch}`),
        'onMethod',
      ],
      'a class rule for static methods': [
        service('@FollowObservables() @Retry({ static: true })', `static ${watch}`),
        'onStaticSide',
      ],
      'a rule beside a decorator that holds none': [
        service('', `@Roles() @Retry() ${watch}`),
        'onMethod',
      ],
    },
    passes: {
      'scopes that both follow': service(
        '@FollowObservables() @Report(log)',
        `@policy(FollowObservables(), Retry()) ${watch}`,
      ),
      'a method that `only` leaves out': service("@Retry({ only: 'other' })", watch),
      'a method in `except`': service("@Retry({ except: 'watch' })", watch),
      "a class rule's own rescuer": service("@Rescue({ with: 'watch' })", watch),
      'a factory on the method that may follow': service('', `@Following() @Retry() ${watch}`),
      'a factory on the class that may follow': service(
        "@Following() @Retry({ only: 'watch' })",
        watch,
      ),
      'a Subject': returning('Subject<number>'),
      'a connectable': returning('Connectable<number>'),
      'a promise of an Observable': returning('Promise<Observable<number>>'),
      'a result that only may be an Observable': returning('boolean | Observable<boolean>'),
      'a Node stream, which has a `pipe` too': returning('Readable'),
      "an Observable that is not RxJS's": `interface Own { pipe(): void; subscribe(): void } ${returning('Own')}`,
    },
  });
});

describe('generators', () => {
  const words = "async function* words() { yield 'a'; }";
  testLintRule('require-generator-method', {
    flags: {
      'a generator, by the inferred type': [
        `${words} ${service('', '@Retry() run() { return words(); }')}`,
        'notAGenerator',
      ],
      'a sync generator': [returning('Generator<string>'), 'notAGenerator'],
      'an `AsyncIterable`': [returning('AsyncIterable<string>'), 'notAGenerator'],
      "a method under a class's rule": [
        service('@Report(log)', 'run(): AsyncGenerator { return fail(); }'),
        'notAGenerator',
      ],
      'an overloaded method, once': [
        service('@Report(log)', 'run(): Generator; run(): Generator { return fail(); }'),
        'notAGenerator',
      ],
    },
    passes: {
      'generator methods': service('@Report(log)', '*one() {} async *two() {}'),
      'an `async` method that opens a stream': `${words} ${service('', '@Retry() async run() { return words(); }')}`,
      'a Node stream': returning('Readable'),
      'a web stream': returning('ReadableStream<string>'),
      'an array': returning('string[]'),
      'a map': returning('Map<string, number>'),
      "a map's values": service(
        '',
        '@Retry() run() { return new Map<string, number>().values(); }',
      ),
      'a string': returning('string'),
      'a query builder that is iterable too': returning(
        'PromiseLike<string[]> & AsyncIterable<string>',
      ),
      'a result of any type': returning('any'),
      'a method that gives its own object': service(
        '@Report(log)',
        'where() { return this; } async *[Symbol.asyncIterator]() {}',
      ),
      'a method that no rule covers': service(
        "@Retry({ only: 'other' }) @FollowObservables()",
        'run(): Generator { return fail(); }',
      ),
    },
  });
});

describe("generators' rescuers", () => {
  // The compiler itself refuses these on a method that is declared as a generator.
  const rescuedBy = (rescuer, type = ': AsyncIterable<string>', members = '') =>
    service('', `@Rescue(${rescuer}) async *run()${type} { yield 'a'; } ${members}`);
  const flagged = (code) => [code, 'yieldsNothing'];

  testLintRule('require-yielding-rescuer', {
    flags: {
      'a string': flagged(rescuedBy("() => 'Sorry'")),
      'a promise of an array': flagged(rescuedBy("{ with: async () => ['Sorry'] }")),
      'a string on one path': flagged(rescuedBy("(error) => (error.cause ? 'Sorry' : undefined)")),
      'a named rescuer': flagged(
        rescuedBy("'sorry'", undefined, "private sorry() { return 'Sorry'; }"),
      ),
      "a class's rescuer": flagged(
        service('@Rescue({ only: /^run/, with: () => [1] })', '*run() { yield 1; }'),
      ),
    },
    passes: {
      'an empty array': rescuedBy('() => []'),
      'a Node stream': rescuedBy("() => Readable.from(['Sorry'])"),
      'a web stream': rescuedBy('() => new ReadableStream<string>()'),
      'one that yields': rescuedBy("{ *with() { yield 'Sorry'; } }"),
      'one that gives a generator': rescuedBy(
        '(_error, { self }) => self.backup()',
        undefined,
        "async *backup() { yield 'b'; }",
      ),
      'one that gives what may be a generator': rescuedBy(
        "'backup'",
        '',
        "async *backup(): AsyncIterable<string> { yield 'b'; }",
      ),
      'one that gives nothing': rescuedBy('log'),
      'one that throws': rescuedBy('(error) => { throw error; }'),
      'an `as`, and a reporter that gives a string': service(
        '',
        '@Rescue({ as: AppError }) @Report(String) *run() {}',
      ),
      'a generator that declares a return value': service(
        '',
        "@Rescue(() => 'end') *run(): Generator<number, string> { return 'end'; }",
      ),
      'a generator whose return value is inferred': service(
        '',
        "@Rescue(() => []) *run() { yield 1; return ['end']; }",
      ),
      'a generator of a type of its own': `interface Feed extends Generator<number, string> {} ${service('', "@Rescue(() => 'end') *run(): Feed { return 'end'; }")}`,
      'a method that is no generator': returning('string', "@Rescue(() => 'Sorry')"),
    },
  });
});
