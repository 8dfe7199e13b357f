/** Where instance methods touch instance variables, directly or through an accessor. */
import type { Call, Method, Span } from "mixlint/rule";
import { lineEnd, textIn } from "../source-text.js";

/** The span covers `@total`, `total` or `self.total`. */
export interface Access extends Span {
  variable: string;
  isWrite: boolean;
  /** For `@total ||= value`, where the value starts. */
  memoizedValue?: number;
}

/** Calls in a block whose self may differ are among them. */
export function mayBeOnSelf(call: Call): boolean {
  return (call.receiver?.kind ?? "self") === "self";
}

export function nameSpan(call: Call): Span {
  const start = call.nameStart ?? call.start;
  return { start, end: start + call.name.replace(/(?<=\w)=$/, "").length };
}

/** The variable that an `attr_*` method stands for, or that a method does nothing but return. */
export function accessedVariable({ how, name, body, place }: Method): string | undefined {
  if (how === "attr") return `@${name.replace(/=$/, "")}`;
  const [statement, ...others] = body?.statements ?? [];
  const isReader = how === "def" && place && statement && others.length === 0 && body?.parameters.length === 0;
  return isReader && textIn(place.file, statement) === `@${name}` ? `@${name}` : undefined;
}

/** In source order. `accessors` maps a method's name to its variable. */
export function accessesIn({ body, place }: Method, accessors: ReadonlyMap<string, string>): Access[] {
  if (!body || !place) return [];
  const { file } = place;

  const direct = body.variables
    .filter(({ name }) => !name.startsWith("@@"))
    .map(({ name, start, write, value }) => ({
      start,
      end: start + name.length,
      variable: name,
      isWrite: write !== undefined,
      memoizedValue: write === "memoize" ? value?.start : undefined,
    }));

  const indirect = body.calls.filter(mayBeOnSelf).flatMap((call) => {
    const variable = accessors.get(call.name);
    const { end } = nameSpan(call);
    const isWrite = /^\s*(\|\||&&|<<|[-+*/%|&])?=(?![=~>])/.test(file.text.slice(end, lineEnd(file, end)));
    return variable ? [{ start: call.start, end: isWrite ? end : call.end, variable, isWrite }] : [];
  });

  // `self.total += 1` is both a read and a write at one place.
  return [...new Map([...direct, ...indirect].map((access) => [access.start, access])).values()].sort(
    (a, b) => a.start - b.start,
  );
}
