// Each contender turns a method into a covered one. Only the one being measured is loaded.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const FALLBACK = -1;
const fallback = () => FALLBACK;

/** Applies legacy decorators, written top to bottom, to `type.prototype.run`. */
export function decorate(type, decorators) {
  let descriptor = Object.getOwnPropertyDescriptor(type.prototype, 'run');
  for (const decorator of decorators.toReversed()) {
    descriptor = decorator(type.prototype, 'run', descriptor) ?? descriptor;
  }
  Object.defineProperty(type.prototype, 'run', descriptor);
  return type;
}

/** The lowest of a peer's stacked wrappers sees an error first, so the list is turned over. */
const stacked = (decoratorFor) => (type, errors) =>
  decorate(type, errors.map(decoratorFor).reverse());

/**
 * `rescue(type, errors)` gives `run` one rule per error class, tried in that order.
 * `full(type, error)` gives it retry, rescue and, where the contender has one, ensure.
 */
export const contenders = {
  async rescata() {
    const { applyRules, Ensure, Rescue, Retry } = await import('../../dist/rescata.js');
    const rule = (error) => Rescue({ in: error, with: fallback });
    const classRule = (error) => Rescue({ inherited: false, in: error, with: fallback });
    return {
      rescue: (type, errors) => decorate(type, errors.map(rule)),
      full: (type, error) => decorate(type, [Retry(), rule(error), Ensure('release')]),
      classWide: (type, errors) =>
        [errors].flat().map((error) => applyRules(type, classRule(error))),
      ensure: (type) => decorate(type, [Ensure('release')]),
    };
  },

  'catch-decorator'() {
    const Catch = require('catch-decorator');
    return { rescue: stacked((error) => Catch(error, fallback)) };
  },

  'catch-decorator-ts'() {
    const { Catch } = require('catch-decorator-ts');
    return { rescue: stacked((error) => Catch(error, fallback)) };
  },

  'utils-decorators'() {
    const { after, onError, retry } = require('utils-decorators');
    const rule = (error) =>
      onError({
        func(thrown) {
          if (thrown instanceof error) return FALLBACK;
          throw thrown;
        },
      });
    return {
      rescue: stacked(rule),
      full: (type, error) =>
        decorate(type, [
          after({ func: 'release', wait: true }),
          rule(error),
          retry({ retries: 2, delay: 0 }),
        ]),
    };
  },

  cockatiel() {
    const { fallback: orElse, handleAll, handleType, retry, wrap } = require('cockatiel');
    const rule = (error) => orElse(handleType(error), fallback);
    // Its own decorator adds an argument, so the policy is called as its manual shows.
    const under = (type, policies) => {
      const policy = policies.length > 1 ? wrap(...policies) : policies[0];
      const { run } = type.prototype;
      type.prototype.run = function (input) {
        return policy.execute(() => run.call(this, input));
      };
    };
    return {
      rescue: (type, errors) => under(type, errors.map(rule).reverse()),
      full: (type, error) => under(type, [rule(error), retry(handleAll, { maxAttempts: 2 })]),
    };
  },

  // It has only the retry, so the rest is written by hand around it.
  async 'p-retry'() {
    const { default: pRetry } = await import('p-retry');
    // On Node 20 it is 20 times as slow if it has to fill in a default, so all are given.
    const settings = {
      retries: 2,
      factor: 2,
      minTimeout: 0,
      maxTimeout: 0,
      maxRetryTime: Infinity,
      randomize: false,
      onFailedAttempt() {},
      shouldRetry: () => true,
      shouldConsumeRetry: () => true,
    };
    return {
      full(type, error) {
        const { run } = type.prototype;
        type.prototype.run = async function (input, options) {
          try {
            return await pRetry(() => run.call(this, input, options), settings);
          } catch (thrown) {
            if (thrown instanceof error) return FALLBACK;
            throw thrown;
          } finally {
            this.release();
          }
        };
      },
    };
  },

  'typescript-retry-decorator'() {
    const { Retryable } = require('typescript-retry-decorator');
    const Catch = require('catch-decorator');
    const retry = () =>
      Retryable({ maxAttempts: 2, useOriginalError: true, useConsoleLogger: false });
    return { full: (type, error) => decorate(type, [Catch(error, fallback), retry()]) };
  },
};
