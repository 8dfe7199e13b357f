/** What was said above a method that goes is now said of the function that does its work. */
import type { Method, Place } from "mixlint/rule";
import { excerpt, indent, indentationAt, lineEnd, lineStart, placeIn, startsLine, textOf } from "../source-text.js";
import { signatureOf, startWithComments, withModifier } from "./members.js";
import type { Rewrite } from "./rewrite.js";

/** These switch a tool off and on again, so their place matters. */
const DIRECTIVE = /\b(?:rubocop|standard|mixlint)\s*[:-]|:nocov:/;
/** RBS in a comment. Like a `sig`, it goes with its method. */
const SIGNATURE = /^#(?:: |\|).*\n?/gm;

/** Takes out the comment above `method`, and returns the step that writes it above `heir`. */
export function takeComment(rewrite: Rewrite, method: Method, heir: Method | undefined): (() => void) | undefined {
  const comment = commentAbove(method);
  if (!comment || DIRECTIVE.test(textOf(comment))) return undefined;

  const prose = excerpt(comment).replace(SIGNATURE, "").trimEnd();
  const target = heir && headOf(heir);
  if (target || prose === "") rewrite.remove(comment);
  if (!target || prose === "") return undefined;

  const text = `${indent(prose, indentationAt(target))}\n`;
  return () => rewrite.insert(target.file, lineStart(target.file, target.start), text);
}

function commentAbove(method: Method): Place | undefined {
  const head = headOf(method);
  if (!head) return undefined;
  const { file } = head;
  const [top, bottom] = [startWithComments(method.owner, head), lineStart(file, head.start)];
  if (top === bottom) return undefined;
  return placeIn(file, { start: file.text.indexOf("#", top), end: lineEnd(file, lineStart(file, bottom - 1)) });
}

/** Its first statement, a `sig` included, if that opens a line. */
function headOf({ owner, statement }: Method): Place | undefined {
  const whole = statement && withModifier(owner, statement);
  const head = whole && (signatureOf(owner, whole) ?? whole);
  return head && startsLine(head) ? head : undefined;
}
