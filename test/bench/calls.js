import { errors, third } from './rows.js';
import { nanosecondsPer } from './timing.js';

/** Runs three dozen other covered methods first, so that shared code has seen what an application shows it. */
export async function runOthers(contender, onlyNumbers) {
  const { rescue, full, ensure, classWide } = contender;
  const covers = [
    rescue && ((type) => rescue(type, errors)),
    classWide && ((type) => classWide(type, errors)),
    ...[full, ensure].map((cover) => cover && ((type) => cover(type, errors[2]))),
  ].filter(Boolean);
  for (let index = 0; index < 36; index++) {
    const result = ['input', '`${input}`', `{ field${index}: input }`][onlyNumbers ? 0 : index % 3];
    // Each needs source of its own: closures of one function would share the engine's feedback.
    const type = new Function(
      'error',
      `return class { field${index} = 0; release() { this.field${index}++; }
        ${index % 8 < 4 ? '' : 'async'} run(input) { if (input % 500 === 499) throw error; return ${result}; } }`,
    )(third);
    covers[index % covers.length](type);
    const other = new type();
    for (let input = 0; input < 2000; input++) {
      try {
        await other.run(input);
      } catch (error) {
        if (error !== third) throw error;
      }
    }
  }
}

const loops = {
  sync(service, count) {
    let sum = 0;
    for (let input = 0; input < count; input++) sum = (sum + service.run(input & 1023)) | 0;
    return sum;
  },
  async async(service, count) {
    let sum = 0;
    for (let input = 0; input < count; input++) sum = (sum + (await service.run(input & 1023))) | 0;
    return sum;
  },
  async withOptions(service, count) {
    let sum = 0;
    for (let input = 0; input < count; input++) {
      const options = { id: input, method: 'PUT', timeout: 5000, isPublic: true, tag: 'report' };
      sum = (sum + (await service.run(input & 1023, options))) | 0;
    }
    return sum;
  },
  async escaping(service, count) {
    let sum = 0;
    for (let input = 0; input < count; input++) {
      try {
        const result = service.run(input & 1023);
        if (result instanceof Promise) await result;
      } catch {
        sum++;
      }
    }
    return sum;
  },
};

export function nanosecondsPerCall(service, escapes, withOptions) {
  if (withOptions) return nanosecondsPer((count) => loops.withOptions(service, count));
  // A contender that makes a sync method async has to be awaited.
  const kind = escapes ? 'escaping' : service.run(0) instanceof Promise ? 'async' : 'sync';
  return nanosecondsPer((count) => loops[kind](service, count));
}
