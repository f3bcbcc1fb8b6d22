/**
 * Takes this library's frames out of a stack. They lie between the user's wherever covered methods
 * call each other, so they are found by their position: between this file's code, which the entry
 * loads first, and the entry's own, which comes last. That also holds inside a user's bundle.
 * So this file imports nothing, as that would be put before it.
 */

const probeAtStart = (): Error => new Error();
let probeAtEnd = probeAtStart;

/** `probe` must be written at the very end of the entry. */
export function markEndOfLibrary(probe: () => Error): void {
  probeAtEnd = probe;
}

interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A call under two scopes puts up to this many frames on a stack, of which one is the user's. */
const FRAMES_PER_CALL = 20;

/** `Infinity` in an engine that has no limit to set. */
function frameLimit(): number {
  const limit = Number(Reflect.get(Error, 'stackTraceLimit'));
  return Number.isNaN(limit) ? Infinity : limit;
}

/** Raises the engine's limit while an error is made, or our frames would use it all up. */
export function withRoomInStack<Made>(make: () => Made): Made {
  const limit = frameLimit();
  if (limit <= 0 || limit === Infinity) return make();
  Reflect.set(Error, 'stackTraceLimit', (limit + 1) * FRAMES_PER_CALL);
  try {
    return make();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}

/** It may throw: Firefox does for a frozen error, and so may a user's `prepareStackTrace`. */
export function removeLibraryFrames(error: Error): void {
  const sample = String(probeAtStart().stack);
  const [start, end] = [sample, String(probeAtEnd().stack)].map(positionIn);
  const { stack, message } = error;
  if (start === undefined || end === undefined || typeof stack !== 'string') return;
  const isOurs = (frame: string): boolean => {
    const position = positionIn(frame);
    return position !== undefined && isInLibrary(position, start, end);
  };

  const lines = stack.split('\n');
  const messageLines = countMessageLines(lines, String(message));
  // An engine that does not indent its frames writes nothing else.
  const framePattern = INDENTED_FRAME.test(sample) ? INDENTED_FRAME : /./;
  const [from, to] = firstRun(lines, messageLines ?? 0, framePattern);
  const frames = lines.slice(from, to);
  const firstOfOurs = frames.findIndex(isOurs);
  if (firstOfOurs === -1) return;

  // Where the message was not found, what stands above our frames may be text, and is not counted.
  const limit = frameLimit() + (messageLines === undefined ? firstOfOurs : 0);
  const kept = frames.filter((frame) => !isOurs(frame)).filter((_, index) => index < limit);
  setStack(error, [...lines.slice(0, from), ...kept, ...lines.slice(to)].join('\n'));
}

const INDENTED_FRAME = /^[ \t]+at /m;

/** Firefox leaves the message out, and a message may have changed since the stack was written. */
function countMessageLines(lines: readonly string[], message: string): number | undefined {
  if (message === '') return 0;
  const count = message.split('\n').length;
  return lines.slice(0, count).join('\n').endsWith(`: ${message}`) ? count : undefined;
}

/** Where the first unbroken run of matching lines begins and ends. What follows may be a cause's. */
function firstRun(lines: readonly string[], skipped: number, pattern: RegExp): [number, number] {
  const find = (start: number, matches: boolean): number => {
    const found = lines.findIndex((line, at) => at >= start && pattern.test(line) === matches);
    return found === -1 ? lines.length : found;
  };
  const from = find(skipped, true);
  return [from, find(from, false)];
}

/** In Firefox an error inherits `stack`, and an assignment makes an enumerable one of its own. */
function setStack(error: Error, stack: string): void {
  const wasEnumerable = Object.getOwnPropertyDescriptor(error, 'stack')?.enumerable;
  error.stack = stack;
  if (!wasEnumerable && Object.hasOwn(error, 'stack')) {
    Object.defineProperty(error, 'stack', { enumerable: false });
  }
}

function positionIn(text: string): Position | undefined {
  const [, file, line, column] = /(?:^|[\s(@])([^\s(@]+):(\d+):(\d+)\)?$/m.exec(text) ?? [];
  return file === undefined ? undefined : { file, line: Number(line), column: Number(column) };
}

function isInLibrary(position: Position, start: Position, end: Position): boolean {
  // Deno maps an installed file's lines to their sources but keeps its name, so they are out of order.
  const isOwnFile = /node_modules[/\\]rescata[/\\]/.test(end.file);
  if (start.file === end.file && !isOwnFile) {
    return position.file === end.file && isBefore(start, position) && isBefore(position, end);
  }
  // Under source maps the library may be many files again, all in the entry's folder.
  const folder = end.file.replace(/[^/\\]*$/, '');
  return folder !== '' && start.file.startsWith(folder) && position.file.startsWith(folder);
}

function isBefore(one: Position, other: Position): boolean {
  return (one.line - other.line || one.column - other.column) < 0;
}
