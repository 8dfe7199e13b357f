/** Writing a `super` that passes on what another call passed. */
import type { Call, Method, SourceFile, Span } from "mixlint/rule";
import { textIn } from "./source-text.js";

/** A call's arguments as written, without brackets. `skip` leaves out the first ones. */
export function argumentText(
  file: SourceFile,
  call: Call,
  skip = 0,
  render: (span: Span) => string = (span) => textIn(file, span),
): string {
  const spans = [skip > 0 ? argumentsFrom(call, skip) : withoutBrackets(file, call), call.assigned];
  return spans.flatMap((span) => (span && span.start < span.end ? render(span) : [])).join(", ");
}

function argumentsFrom(call: Call, index: number): Span | undefined {
  const [first, last] = [call.arguments?.[index], call.arguments?.at(-1)];
  return first && last && { start: first.start, end: last.end };
}

function withoutBrackets({ text }: SourceFile, { argumentList }: Call): Span | undefined {
  if (!argumentList) return undefined;
  const { start, end } = argumentList;
  const isBracketed =
    /^(?:\(\)|\[\])$/.test(text.charAt(start) + text.charAt(end - 1)) && /[\w?!.)]/.test(text.charAt(start - 1));
  return isBracketed ? { start: start + 1, end: end - 1 } : argumentList;
}

/** The whole call, with the value that a setter is given. */
export function spanWithValue(call: Call): Span {
  return { start: call.start, end: call.assigned?.end ?? call.end };
}

/** `super` with exactly these arguments. It is bare only where that passes the same ones. */
export function superWith(args: string, caller: Method): string {
  const isBare = args === "" && caller.how === "def" && caller.body?.parameters.length === 0;
  return isBare ? "super" : `super(${args})`;
}
