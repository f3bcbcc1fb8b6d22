/**
 * Takes this library's frames out of a stack. They lie between the user's wherever covered methods
 * call each other, so they are found by their position: between this file's code, which the entry
 * loads first, and the entry's own, which comes last. That also holds inside a user's bundle.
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

export function removeLibraryFrames(error: Error): void {
  const [start, end] = [probeAtStart, probeAtEnd].map((probe) => positionIn(String(probe().stack)));
  const { stack } = error;
  if (start === undefined || end === undefined || typeof stack !== 'string') return;
  const trimmed = stack.replace(/\n.*/g, (line) => {
    const position = positionIn(line);
    return position !== undefined && isInLibrary(position, start, end) ? '' : line;
  });
  Reflect.set(error, 'stack', trimmed);
}

function positionIn(text: string): Position | undefined {
  const [, file, line, column] = /(?:^|[\s(@])([^\s(@]+):(\d+):(\d+)\)?$/m.exec(text) ?? [];
  return file === undefined ? undefined : { file, line: Number(line), column: Number(column) };
}

function isInLibrary(position: Position, start: Position, end: Position): boolean {
  if (start.file === end.file) {
    return position.file === end.file && isBefore(start, position) && isBefore(position, end);
  }
  // Under source maps the library is many files again, all in the entry's folder.
  const folder = end.file.replace(/[^/\\]*$/, '');
  return folder !== '' && start.file.startsWith(folder) && position.file.startsWith(folder);
}

function isBefore(one: Position, other: Position): boolean {
  return (one.line - other.line || one.column - other.column) < 0;
}
