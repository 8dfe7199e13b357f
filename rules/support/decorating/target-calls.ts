/** Rewrites a decorator's method for a mix-in, where the wrapped object has become `self`. */
import type { Call, Span } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { symbolLiteral } from "../ruby-names.js";
import { textAfter, textIn } from "../source-text.js";
import { argumentText, spanWithValue, superWith } from "../super-calls.js";
import type { Rewrite } from "../to-module/rewrite.js";
import { isOnSelf, type WrittenMethod } from "../written-method.js";

export interface Target {
  /** The variable and the readers by which the decorator reaches the object. */
  readonly names: ReadonlySet<string>;
  /** The methods that the mix-in puts in front of the object's own. */
  readonly overridden: ReadonlySet<string>;
}

const OPERATION = /^ +(<=>|===?|=~|[<>]=?|[-+*/%&|]) +([@\w.?!]+(?:\([^()]*\))?)/;
const SAME_CLASS =
  /\bself\.class == (\w+)\.class\b(?!\.)|\b(\w+)\.class == self\.class\b(?!\.)|\b(\w+)\.(?:is_a|kind_of|instance_of)\?\(self\.class\)/g;

/** `@io.gets` becomes `super` within `gets`, `@io.lineno` becomes `lineno`, and `@io` alone `self`. */
export function retarget(rewrite: Rewrite, method: WrittenMethod, target: Target): void {
  const { body, statement } = method;
  if (!body) return;
  const { file } = statement;
  const mentions: Span[] = [
    ...body.variables.filter(({ name, write }) => target.names.has(name) && !write),
    ...body.calls.filter((call) => target.names.has(call.name) && isOnSelf(call) && !call.argumentList),
  ];

  // The object's class is not the decorator, whose name and class methods are meant.
  for (const { receiver } of body.calls) {
    if (receiver && file.text.slice(receiver.start, receiver.end) === "self.class")
      rewrite.replace(file, receiver, method.owner.name);
  }

  for (const found of file.text.slice(statement.start, statement.end).matchAll(SAME_CLASS)) {
    const start = statement.start + found.index;
    const other = found[1] ?? found[2] ?? found[3];
    rewrite.replace(file, { start, end: start + found[0].length }, `${other}.is_a?(${method.owner.name})`);
  }

  // From the last to the first, so that an argument is rewritten before the call that holds it.
  for (const mention of mentions.toSorted((a, b) => b.start - a.start)) {
    const call = body.calls.find(({ receiver }) => receiver?.start === mention.start && receiver.end === mention.end);
    if (!call) {
      retargetValue(rewrite, method, mention, target);
    } else if (call.name === "respond_to?" && method.name === "respond_to_missing?") {
      rewrite.replace(file, call, "super");
    } else if (call.name === "respond_to?" && method.name === "method_missing") {
      // `respond_to?` would now count the names that this very method answers.
      rewrite.replace(file, call, `self.class.method_defined?(${argumentText(file, call).split(",")[0]})`);
    } else if (target.overridden.has(call.name)) {
      rewrite.replace(file, spanWithValue(call), callBehind(rewrite, method, call));
    } else if (call.nameStart !== undefined && needsNoReceiver(method, call)) {
      rewrite.replace(file, { start: call.start, end: call.nameStart }, "");
    } else {
      rewrite.replace(file, mention, "self");
    }
  }
}

/** In `initialize` a local holds the object too, and its calls must still pass the mix-in by. */
export function retargetLocal(rewrite: Rewrite, method: WrittenMethod, local: string, { overridden }: Target): void {
  for (const call of method.body?.calls.toReversed() ?? []) {
    if (call.receiver?.kind === "local" && call.receiver.name === local && overridden.has(call.name))
      rewrite.replace(method.statement.file, spanWithValue(call), callBehind(rewrite, method, call));
  }
}

/** A mention that is the receiver of no named call, though an operator or an interpolation may still call it. */
function retargetValue(rewrite: Rewrite, method: WrittenMethod, mention: Span, { overridden }: Target): void {
  const { file } = method.statement;
  const behind = (name: string, args: string): string =>
    name === method.name ? superWith(args, method) : `method(${symbolLiteral(name)}).super_method.call(${args})`;

  const [operation = "", operator = "", operand = ""] = OPERATION.exec(textAfter(file, mention.end)) ?? [];
  const isInterpolated = file.text.startsWith("#{", mention.start - 2) && file.text[mention.end] === "}";
  if (overridden.has(operator)) {
    const span = { start: mention.start, end: mention.end + operation.length };
    rewrite.replace(file, span, behind(operator, operand.replace(/\.__getobj__$/, "")));
  } else if (isInterpolated && overridden.has("to_s")) {
    rewrite.replace(file, mention, behind("to_s", ""));
  } else {
    const asserted = assertedCall(method, mention);
    rewrite.replace(file, asserted ?? mention, asserted ? "super" : "self");
  }
}

/** `T.must(@io).gets` within `gets`, up to its arguments. With `self` in it, it would call itself for ever. */
function assertedCall({ name, statement }: WrittenMethod, mention: Span): Span | undefined {
  const before = textIn(statement.file, { start: statement.start, end: mention.start });
  const after = textIn(statement.file, { start: mention.end, end: statement.end });
  const opening = /\bT\.(?:let|cast|must|unsafe)\($/.exec(before)?.[0];
  const [closing = "", called] = /^(?:,[^()]*)?\)\.(\w+[?!]?)/.exec(after) ?? [];
  if (!opening || called !== name) return undefined;
  return { start: mention.start - opening.length, end: mention.end + closing.length };
}

function callBehind(rewrite: Rewrite, method: WrittenMethod, call: Call): string {
  const { file } = method.statement;
  const args = argumentText(file, call, 0, (span) => rewrite.render(file, span));
  if (call.name === method.name) return superWith(args, method);
  return `method(${symbolLiteral(call.name)}).super_method.call${args && `(${args})`}`;
}

function needsNoReceiver({ body, statement }: WrittenMethod, call: Call): boolean {
  const isLocal = body?.locals.includes(call.name) || body?.parameters.some(({ name }) => name === call.name);
  const isWritten = statement.file.text.startsWith(call.name, call.nameStart);
  const isUpdated = /^\s*(?:\|\||&&|[-+*/])=/.test(statement.file.text.slice(call.end, call.end + 8));
  return isBareName(call.name) && isWritten && !isLocal && !isUpdated;
}
