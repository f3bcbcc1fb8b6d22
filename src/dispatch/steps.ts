/** Lets one piece of code serve sync and async calls: it writes `yield` where it would `await`. */

export type Steps<Result> = Generator<unknown, Result, unknown>;

export const runNow = (steps: Steps<unknown>): unknown => {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
};

export const runAwaiting = async (steps: Steps<unknown>): Promise<unknown> => {
  let step = steps.next();
  while (!step.done) {
    try {
      step = steps.next(await step.value);
    } catch (thrown) {
      // If it was `next` that threw, the steps are over, and this throws the same value on.
      step = steps.throw(thrown);
    }
  }
  return step.value;
};
