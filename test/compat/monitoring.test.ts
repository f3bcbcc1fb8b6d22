// The examples of metrics, with the real SDKs behind them.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, writeFiles } from '../package/commands.js';
import { codeOf, MORE_EXAMPLES } from '../package/examples.js';
import { compileExample } from './load-example.js';
import { output } from './setup.js';

/** One call recovers, one gives up and is rescued, and two throw one error that no rule takes. */
const WORK = `
  import { applyRules, Rescue, Retry } from 'rescata';
  import { counted } from './example.js';
  const busy = { status: 503 };
  class Users {
    async find(errors) { await null; if (errors.length > 0) throw errors.shift(); }
  }
  applyRules(Users, counted('Users.find'), Retry({ in: busy, delay: 1 }), Rescue({ in: busy, with: () => null }));
  export async function work() {
    const shared = new Error();
    await new Users().find([busy]);
    await new Users().find([busy, busy, busy]);
    await Promise.allSettled([new Users().find([busy, shared]), new Users().find([shared])]);
  }`;

const OUTCOMES = { returned: 1, rescued: 1, threw: 2 };
const REASONS = { attempts: 1, unmatched: 1 };

function runWith(title, main) {
  const code = codeOf(title === 'prometheus' ? 'docs/production.md' : MORE_EXAMPLES, title);
  const folder = writeFiles(join(output, title), {
    'example.js': compileExample(code),
    'work.js': WORK,
    'main.js': main,
  });
  return run(folder, process.execPath, 'main.js');
}

test('prom-client counts calls by outcome, and give-ups by reason', () => {
  const printed = runWith(
    'prometheus',
    `import { register } from 'prom-client';
    import { work } from './work.js';
    await work();
    console.log(await register.metrics());`,
  );
  const linesOf = (metric, label, counts) =>
    Object.entries(counts).map(
      ([value, count]) => `shop_${metric}_total{method="Users.find",${label}="${value}"} ${count}`,
    );
  expect(printed.match(/^shop_.*/gm)).toEqual([
    ...linesOf('calls', 'outcome', OUTCOMES),
    ...linesOf('give_ups', 'reason', REASONS),
  ]);
});

test("OpenTelemetry counts them too, and the caller's span has no exception", () => {
  const printed = runWith(
    'opentelemetry',
    `import { context, metrics } from '@opentelemetry/api';
    import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
    import * as metering from '@opentelemetry/sdk-metrics';
    import * as tracing from '@opentelemetry/sdk-trace-base';
    const counts = new metering.InMemoryMetricExporter(metering.AggregationTemporality.CUMULATIVE);
    const reader = new metering.PeriodicExportingMetricReader({ exporter: counts });
    metrics.setGlobalMeterProvider(new metering.MeterProvider({ readers: [reader] }));
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    const spans = new tracing.InMemorySpanExporter();
    const tracer = new tracing.BasicTracerProvider({ spanProcessors: [new tracing.SimpleSpanProcessor(spans)] });

    const { work } = await import('./work.js');
    await tracer.getTracer('test').startActiveSpan('request', (span) => work().then(() => span.end()));
    await Promise.all([reader.forceFlush(), tracer.forceFlush()]);
    console.log(JSON.stringify({
      counts: counts.getMetrics()[0].scopeMetrics[0].metrics.map(({ descriptor, dataPoints }) =>
        [descriptor.name, dataPoints.map(({ attributes, value }) => ({ ...attributes, value }))]),
      events: spans.getFinishedSpans()[0].events.map(({ name }) => name),
    }));`,
  );
  const pointsOf = (label, counts) =>
    Object.entries(counts).map(([name, value]) => ({ method: 'Users.find', [label]: name, value }));
  expect(JSON.parse(printed)).toEqual({
    counts: [
      ['shop.calls', pointsOf('outcome', OUTCOMES)],
      ['shop.give_ups', pointsOf('reason', REASONS)],
    ],
    events: ['retried', 'retried', 'retried', 'rescued', 'retried'],
  });
});

test("under a class's `@Retry`, a method's `@counted` counts attempts", () => {
  const printed = runWith(
    'prometheus',
    `import { register } from 'prom-client';
    import { applyRules, guard, Retry } from 'rescata';
    import { counted } from './example.js';
    class Users {}
    Users.prototype.find = guard(async () => JSON.parse('{'), counted('Users.find'));
    applyRules(Users, Retry({ only: 'find' }));
    await new Users().find().catch(() => {});
    console.log(await register.metrics());`,
  );
  expect(printed).toContain('shop_calls_total{method="Users.find",outcome="threw"} 3');
});
