/** Remembers an answer for as long as what it is about lives: a graph, a file, a declaration or a method. */
export function memo<Subject extends object, Answer, Rest extends unknown[]>(
  compute: (subject: Subject, ...rest: Rest) => Answer,
): (subject: Subject, ...rest: Rest) => Answer {
  const answers = new WeakMap<Subject, Answer>();
  return (subject, ...rest) => {
    const known = answers.get(subject);
    if (known !== undefined || answers.has(subject)) return known as Answer;
    const answer = compute(subject, ...rest);
    answers.set(subject, answer);
    return answer;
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
