/** Remembers an answer for as long as what it is about lives: a graph, a file, a declaration or a method. */
export function memo<Subject extends object, Answer, Rest extends unknown[]>(
  compute: (subject: Subject, ...rest: Rest) => Answer,
): (subject: Subject, ...rest: Rest) => Answer {
  const answers = new WeakMap<Subject, Answer>();
  return (subject, ...rest) => {
    if (!answers.has(subject)) answers.set(subject, compute(subject, ...rest));
    return answers.get(subject) as Answer;
  };
}

/** The same, for one answer to each name. */
export function memoByName<Subject extends object, Answer>(
  compute: (subject: Subject, name: string) => Answer,
): (subject: Subject, name: string) => Answer {
  const tableOf = memo((_: Subject) => new Map<string, Answer>());
  return (subject, name) => {
    const answers = tableOf(subject);
    if (!answers.has(name)) answers.set(name, compute(subject, name));
    return answers.get(name) as Answer;
  };
}
