// Where a rule knows no type, what a handler's annotation says counts. Where it knows one, that does.
import { expectTypeOf } from 'expect-type';
import { applyRules, Ensure, guard, policy, Report, Rescue, Retry } from 'rescata';
import type { Call, EnsureCall } from 'rescata';

interface Job {
  done: boolean;
}
type Loading = Call<unknown, [string, AbortSignal]>;

export const polling = Retry({ until: (job: Job) => job.done });
export const inPolicy = policy(Retry({ until: (job: Job) => job.done }));
export const afterAnother = Retry({
  when: (error) => error.name === 'Busy',
  delay: (reason) => Number(expectTypeOf(reason).toEqualTypeOf<unknown>()),
  until: (job: Job, call) => job.done || call.attempts > 5,
});

@Retry({ only: 'poll', until: (job: Job) => job.done })
@Retry({ only: 'load', signal: (call: Call<unknown, [string, AbortSignal]>) => call.args[1] })
@Retry({ only: 'load', in: TypeError, when: (error, call: Loading) => call.args[0] !== error.name })
@Rescue({ only: 'load', with: (_error, call: Loading) => call.args[0] })
@Report({ only: 'load', with: (_error, call: Loading) => call.args[1].aborted })
@Ensure({ only: 'load', with: (_self, call: EnsureCall<unknown, [string]>) => call.args[0].trim() })
export class Jobs {
  @polling
  @inPolicy
  async poll(): Promise<Job> {
    return { done: true };
  }

  async load(id: string, _signal: AbortSignal): Promise<string> {
    return id;
  }
}

guard(new Jobs(), Retry({ only: 'poll', until: (job: Job) => job.done }));
guard(new Jobs(), Retry({ only: 'load', signal: (call: Loading) => call.args[1] }));
applyRules(Jobs, Retry({ only: 'poll', until: (job: Job) => job.done }));
applyRules(Jobs, Retry({ only: 'load', signal: (call: Loading) => call.args[1] }));

// Without an annotation the arguments are not known, whatever `only` names. The result is.
@Retry({ only: 'poll', until: (job) => job.done })
@Report({
  only: 'load',
  with: (_error, { args }) => expectTypeOf(args).toEqualTypeOf<readonly unknown[]>(),
})
export class Unannotated extends Jobs {}

// A user's test can build a call. A copy of a real one has no `self` and no `args`.
export const built: Call<object, [string]> = {
  self: {},
  name: 'find',
  args: ['ada'],
  attempts: 1,
  thrown: undefined,
};

export function copy(call: EnsureCall): unknown[] {
  const { self, name, ...rest } = call;
  return [
    self,
    name,
    // @ts-expect-error Property 'args' does not exist
    rest.args,
    // @ts-expect-error Property 'self' does not exist
    { ...call }.self,
  ];
}
