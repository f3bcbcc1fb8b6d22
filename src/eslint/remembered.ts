import type ts from 'typescript';

type Question<Subject, Answer> = (checker: ts.TypeChecker, subject: Subject) => Answer;

/** Asks once for each program. An editor's next program has the same nodes, but another checker. */
export function remembered<Subject extends object, Answer>(
  ask: Question<Subject, Answer>,
): Question<Subject, Answer> {
  const byChecker = new WeakMap<ts.TypeChecker, Map<Subject, Answer>>();
  return (checker, subject) => {
    const answers = byChecker.get(checker) ?? new Map<Subject, Answer>();
    byChecker.set(checker, answers);
    if (!answers.has(subject)) answers.set(subject, ask(checker, subject));
    // The cast: it has just been set.
    return answers.get(subject) as Answer;
  };
}
