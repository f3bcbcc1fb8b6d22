/** A timer set for 2³¹ ms or more fires at once, so a long wait is made of parts. */
const LONGEST_TIMER = 2e9;

/** Resolves when the time is up or a signal aborts, leaving no timer or listener behind. */
export const wait = (milliseconds: number, signals: readonly AbortSignal[]): Promise<void> =>
  new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout>;
    const end = (): void => {
      clearTimeout(timer);
      for (const signal of signals) signal.removeEventListener('abort', end);
      resolve();
    };
    const sleep = (): void => {
      const part = Math.min(milliseconds, LONGEST_TIMER);
      milliseconds -= part;
      timer = setTimeout(milliseconds ? sleep : end, part);
    };
    for (const signal of signals) signal.addEventListener('abort', end);
    sleep();
  });
