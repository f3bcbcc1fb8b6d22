/** The errors that `wholeStream` makes for a stream that has failed without one. */

export const STALLED = 'ERR_STREAM_STALLED';

export const ENDED_EARLY = 'ERR_STREAM_ENDED_EARLY';

export function stalledError(idle: number): Error {
  return Object.assign(new Error(`The stream was silent for ${idle} ms`), { code: STALLED });
}

export function endedEarlyError(): Error {
  return Object.assign(new Error('The stream ended before its final item'), { code: ENDED_EARLY });
}
