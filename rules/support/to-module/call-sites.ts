/** Rewrites the places that build an instance, so that they use the module. */
import type { Call, Declaration, SourceFile, Span, Use } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { contains, placeIn, textIn, wholeLines } from "../source-text.js";
import { nameSpan } from "./accesses.js";
import { realignArguments } from "./alignment.js";
import type { Rewrite } from "./rewrite.js";
import { argumentsOf, type Signature } from "./signature.js";

/** `Slugger.new.slug` becomes `Slugger.slug`, and a kept `Slugger.new` becomes `Slugger`. */
export function dropNew(rewrite: Rewrite, use: Use, locals: readonly string[]): void {
  const { place, call } = use;
  if (!call) return;
  const { file } = place;
  const next = use.instance?.next;
  const end = call.block?.end ?? call.end;

  if (!call.receiver) {
    const isPlainChain = next && /^\s*&?\.\s*$/.test(textIn(file, { start: end, end: nameSpan(next).start }));
    const standsAlone =
      isPlainChain && isWrittenByName(file, next) && isBareName(next.name) && !locals.includes(next.name);
    if (standsAlone) replaceBefore(rewrite, file, next, { start: call.start, end: nameSpan(next).start }, "");
    else replaceBefore(rewrite, file, next, { start: call.start, end }, "self");
    return;
  }

  const span = { start: call.receiver.end, end };
  const dot = file.text.lastIndexOf(".", nameSpan(call).start);
  const ownLine = dot >= span.start ? wholeLines(placeIn(file, { start: dot, end })) : undefined;
  if (ownLine && next && textIn(file, span).includes("#")) rewrite.remove(placeIn(file, { start: dot, end }));
  else replaceBefore(rewrite, file, next, span, "");
  dropParentheses(rewrite, file, call, next);
}

/** `Discount.new(10).apply(500)` becomes `Discount.apply(10, 500)`. */
export function moveArguments(
  rewrite: Rewrite,
  klass: Declaration,
  use: Use,
  name: string,
  signature: Signature,
): void {
  const { place, call } = use;
  const next = use.instance?.next;
  if (!call || !next) return;
  const { file } = place;
  const render = (span: Span): string => rewrite.render(file, span);
  const [ofNew, ofCall] = [argumentsOf(call, render), argumentsOf(next, render)];
  const end = call.block?.end ?? call.end;
  const giveUp = (reason: string): void => giveUpOnCall(rewrite, klass, use, reason);

  const joined = signature.join(ofNew, ofCall);
  const isUnchanged = joined?.join() === ofNew.map(({ text }) => text).join();
  const keepsLayout = isUnchanged || (ofCall.length === 0 && signature.keepsArguments && !joined);
  const receiver = call.receiver ? `${render(call.receiver)}.` : isBareName(name) ? "" : "self.";

  if (keepsLayout && call.receiver && next.start === call.start && file.text[call.argumentList?.start ?? -1] === "(") {
    replaceBefore(rewrite, file, call, nameSpan(call), name);
    rewrite.replace(file, { start: end, end: next.end }, "");
    return;
  }
  if (!joined && !keepsLayout) giveUp("the arguments of new cannot be matched to its parameters");
  if (/(#(?!\{)|<<[~-]?["'A-Z]).*\n/.test(textIn(file, next))) giveUp("a comment or heredoc stands within the call");
  if (!isBareName(name) && name !== "[]") giveUp(`${name} cannot take more arguments`);

  const list = (joined ?? ofNew.map(({ text }) => text)).join(", ");
  rewrite.replace(file, next, name === "[]" ? `${receiver.slice(0, -1)}[${list}]` : `${receiver}${name}(${list})`);
}

/** A suggestion shows only the calls that stand in the class itself. */
function giveUpOnCall(rewrite: Rewrite, klass: Declaration, { place }: Use, reason: string): void {
  const isShown = klass.definitions.some(({ whole }) => whole.file === place.file && contains(whole, place));
  if (isShown) rewrite.block(reason);
  else rewrite.leaveToUser(reason);
}

/** False for `.()`, `[]` and operators. */
export function isWrittenByName(file: SourceFile, call: Call): boolean {
  return /^\w/.test(call.name) && file.text.startsWith(call.name, nameSpan(call).start);
}

/** For a span that stands before the arguments of `call`. */
function replaceBefore(rewrite: Rewrite, file: SourceFile, call: Call | undefined, span: Span, text: string): void {
  rewrite.replace(file, span, text);
  if (call) realignArguments(rewrite, file, call, span.start, text.length - (span.end - span.start));
}

function dropParentheses(rewrite: Rewrite, file: SourceFile, call: Call, next: Call | undefined): void {
  const { start, end } = next?.receiver ?? call;
  // In `return(Slugger.new).slug` they also part two words.
  if (start !== call.start - 1 || end !== call.end + 1 || /\w/.test(file.text.charAt(start - 1))) return;
  rewrite.replace(file, { start, end: start + 1 }, "");
  rewrite.replace(file, { start: end - 1, end }, "");
}
