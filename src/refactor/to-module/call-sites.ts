/** Rewrites the places that build an instance, so that they use the module. */
import { type Code, codeAt, commentsOf, partsOf } from "../../analysis/code.js";
import { destinationsOf } from "../../analysis/flow.js";
import { isSelfClass } from "../../analysis/idioms.js";
import { contains } from "../../base/span.js";
import type { Place } from "../../graph/model.js";
import type { Draft } from "../draft.js";
import { lineEnd, lineStart, marginOf, nextLineStart, startsLine, textOf } from "../layout.js";
import type { Build } from "./members.js";
import { isBareName } from "./names.js";
import { argumentsOf, isCommandCall, listed } from "./parameters.js";
import type { Plan } from "./plan.js";

/** Gives the reason if it cannot. Whatever stands within the arguments has to be rewritten first. */
export function rewriteBuild(draft: Draft, plan: Plan, { made, call }: Build): string | undefined {
  const target = plan.functionNamed(call?.name);
  if (!call || !target || !plan.movesArguments) return dropNew(draft, plan, { made, call });
  if (made.child("block")) return "new is given a block";

  const [ofNew, ofCall] = [argumentsOf(made, draft), argumentsOf(call, draft)];
  const joined = plan.signatureOf(target).join(ofNew, ofCall);
  if (!joined) return "the arguments of new cannot be matched to its parameters";
  const isOnly = (list: typeof ofNew): boolean => joined.join() === list.map(({ text }) => text).join();
  if (ofNew.length === 0 && isOnly(ofCall)) return dropNew(draft, plan, { made, call });

  const name = plan.outerName(call.name ?? "");
  if (!/^[\p{L}_].*[^=]$|^\p{L}$|^\[\]$/u.test(name) || call.role === "target")
    return `${name} cannot take more arguments`;
  const { file } = call;
  const isOnSelf = !made.receiver || isSelfClass(made.receiver);
  const head = isOnSelf && !isBareName(name) ? `self.${name}` : name;
  const end = endOfArguments(call);

  if (isOnly(ofNew) && ofCall.length === 0 && call.receiver === made && made.listSpan && name !== "[]") {
    if (holdsAside({ file, start: made.end, end })) return "a comment or heredoc stands within the call";
    const start = isOnSelf ? made.start : (made.nameSpan?.start ?? made.start);
    replaceBefore(draft, made, { file, start, end: made.listSpan.start }, head);
    draft.replace({ file, start: made.end, end }, "");
    return undefined;
  }

  const whole = { file, start: call.start, end };
  const heredocs = [...made.arguments, ...call.arguments].filter((each) => partsOf(each).some(isHeredoc));
  const isReordered = heredocs.length > 1 && !isOnly([...ofNew, ...ofCall]);
  if (holdsAside(whole) || isReordered) return "a comment or heredoc stands within the call";
  const receiver = made.receiver && !isOnSelf ? draft.print(made.receiver) : undefined;
  if (name === "[]") draft.replace(whole, `${receiver ?? "self"}[${joined.join(", ")}]`);
  else {
    const callee = receiver ? `${receiver}.${name}` : head;
    const around = call.start - lineStart(file, call.start) + callee.length + lineEnd(file, end) - end;
    const isBroken = [...made.arguments, ...call.arguments].some(startsLine);
    draft.replace(whole, callee + (heredocs.length > 0 ? `(${joined.join(", ")})` : listed(joined, around, isBroken)));
  }
  return undefined;
}

/** `Slugger.new.slug` becomes `Slugger.slug`, and a kept `Slugger.new` becomes `Slugger`. */
function dropNew(draft: Draft, plan: Plan, { made, call }: Build): undefined {
  const { file, receiver } = made;
  const later = call ? [call] : destinationsOf(made).flatMap(({ kind, by }) => (kind === "called" ? by : []));
  for (const each of later) {
    const name = plan.renamed.get(each.name ?? "");
    if (name) draft.replaceName(each, name);
  }

  if (receiver && !isSelfClass(receiver)) {
    const span = { file, start: receiver.end, end: made.end };
    // A comment after the class's name stays where it is.
    const start = holdsAside(span) ? lineEnd(file, lineStart(file, made.nameSpan?.start ?? made.end) - 1) : span.start;
    replaceBefore(draft, call, { ...span, start }, "");
    dropParentheses(draft, made);
  } else if (call?.nameSpan && call.receiver === made && canStandAlone(call, plan.outerName(call.name ?? ""))) {
    replaceBefore(draft, call, { file, start: made.start, end: call.nameSpan.start }, "");
  } else replaceBefore(draft, call, made, "self");
  return undefined;
}

/** Whether the call would still be one without its receiver. */
export function canStandAlone(call: Code, name = call.name ?? ""): boolean {
  const locals = call.enclosing("def", "class", "singleton-class")?.inside("local", "parameter") ?? [];
  const hasParentheses = call.listSpan !== undefined && !isCommandCall(call);
  const isHidden = !hasParentheses && locals.some((local) => local.name === name);
  return isBareName(name) && call.nameSpan !== undefined && call.role !== "target" && !isHidden;
}

export function endOfArguments(call: Code): number {
  return call.child("block") ? (call.listSpan ?? call.nameSpan ?? call).end : call.end;
}

function isHeredoc({ heredoc }: Code): boolean {
  return heredoc !== undefined;
}

/** A comment or the lines of a heredoc, which would be lost or misplaced if the place were written anew. */
function holdsAside(place: Place): boolean {
  const heredocs = codeAt(place)
    .everywhere("string")
    .flatMap(({ heredoc }) => heredoc ?? []);
  return [...commentsOf(place.file), ...heredocs].some((span) => contains(place, span));
}

/** For a place on the line of the call's first argument. The arguments that were lined up with that one follow it. */
function replaceBefore(draft: Draft, call: Code | undefined, place: Place, text: string): void {
  draft.replace(place, text);
  const { file } = place;
  const [first, ...others] = call?.arguments ?? [];
  const line = lineStart(file, place.start);
  const next = others.find(startsLine);
  if (!first || !next || lineStart(file, first.start) !== line || marginOf(next).length !== first.start - line) return;

  const shift = text.length - textOf(place).length;
  const last = others.at(-1) ?? next;
  const strings = (call?.inside("string", "symbol", "other") ?? []).map((code) => code.heredoc ?? code);
  for (let start = nextLineStart(file, first.start); start < last.end; start = nextLineStart(file, start)) {
    const isText = strings.some((span) => span.start < start && start < span.end);
    if (isText || !file.text.startsWith(" ".repeat(Math.max(1, -shift)), start)) continue;
    draft.replace({ file, start, end: start + Math.max(0, -shift) }, " ".repeat(Math.max(0, shift)));
  }
}

function dropParentheses(draft: Draft, { file, parent, start, end }: Code): void {
  const isTight =
    parent?.role === "receiver" && parent.kind === "body" && parent.end - parent.start === end - start + 2;
  // In `return(Slugger.new).slug` they also part two words.
  if (!isTight || /\w/.test(file.text.charAt(start - 2))) return;
  draft.replace({ file, start: start - 1, end: start }, "");
  draft.replace({ file, start: end, end: end + 1 }, "");
}
