/** A timer set for 2³¹ ms or more fires at once, so a long wait is made of parts. */
const LONGEST_TIMER = 2e9;

/** Returns a function that clears the timer. */
export function startTimer(milliseconds: number, callback: () => void): () => void {
  let timer: ReturnType<typeof setTimeout>;
  function sleep(remaining: number): void {
    const part = Math.min(remaining, LONGEST_TIMER);
    timer = setTimeout(part < remaining ? () => sleep(remaining - part) : callback, part);
  }
  sleep(milliseconds);
  return () => clearTimeout(timer);
}
