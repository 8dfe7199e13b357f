/** What a function does first, in place of `initialize`. */
import type { Method, Span } from "mixlint/rule";
import { dedent, indentationAt, lineEnd, placeIn, textAfter, textIn } from "../source-text.js";
import { type DataFlow, localPattern } from "./data-flow.js";
import type { Rewrite } from "./rewrite.js";

const NEEDLESS = /^(super(\(\))?|freeze|self)$/;
const ASSIGNS_ITSELF = /^(\w+(?:, \w+)*) = \1$/;

/** Declares the locals that nothing has set by the time they are needed, then does the work of `initialize`. */
export function setUpCode(rewrite: Rewrite, flow: DataFlow, entry: Method | undefined, isInline: boolean): string {
  const { initializer } = flow;
  const needs = (method: Method | undefined): string[] => (method ? flow.needs(method) : []);
  const needed = [...needs(initializer), ...needs(entry)];

  const unset = flow.variables().flatMap((variable) => {
    const local = flow.expressionFor(variable) ?? "";
    if (!needed.includes(local) || flow.copies.has(variable)) return [];
    const firstUser = needs(initializer).includes(local) ? initializer : isInline ? entry : undefined;
    return firstUser && assignsFirst(flow, firstUser, variable) ? [] : [`${local} = nil`];
  });
  const state = needed.includes(flow.stateName) ? [`${flow.stateName} = {}`] : [];
  return [...state, ...unset, ...initializerStatements(rewrite, flow)].join("\n");
}

/** The statements of `initialize` that every function has to run: those that do more than copy a parameter. */
export function initializerWork({ initializer, copies }: DataFlow): Span[] {
  const { body, place } = initializer ?? {};
  if (!body || !place) return [];
  const copied = [...copies.values()].map(({ statement }) => statement.start);
  return body.statements.filter(
    (statement) => !copied.includes(statement.start) && !NEEDLESS.test(textIn(place.file, statement)),
  );
}

/** Whether the method assigns it outside any block, before anything there needs it. */
function assignsFirst(flow: DataFlow, method: Method, variable: string): boolean {
  const first = flow.accessesIn(method).find((access) => access.variable === variable);
  const statement = method.body?.statements.find(({ start, end }) => first && start <= first.start && first.end <= end);
  if (!first?.isWrite || !statement || !method.place) return false;

  const before = textIn(method.place.file, { start: statement.start, end: first.start });
  const local = flow.expressionFor(variable) ?? "";
  const isNeededEarlier = flow
    .callsIn(method)
    .some(({ call, callee }) => call.start < first.start && flow.needs(callee).includes(local));
  return !/\bdo\b|\{/.test(before) && !isNeededEarlier;
}

function initializerStatements(rewrite: Rewrite, flow: DataFlow): string[] {
  const { body, place, statement: whole } = flow.initializer ?? {};
  if (!body || !place || !whole) return [];
  const { file } = place;
  const work = initializerWork(flow).map(({ start }) => start);
  if (body.yields) rewrite.block("initialize takes a block");

  let previousEnd = body.parameterList?.end ?? place.end;
  return body.statements.flatMap((statement, index) => {
    const text = textIn(file, statement);
    const isClause = /^(rescue|else|ensure)\b/.test(text);
    if (isClause || /\breturn\b/.test(text)) rewrite.block("initialize returns early or rescues");
    const isDropped = isClause || !work.includes(statement.start);

    const limit = body.statements[index + 1]?.start ?? Number.POSITIVE_INFINITY;
    const heredocs = (body.heredocs ?? []).filter(({ start }) => start >= statement.start && start < limit);
    const span = { start: statement.start, end: Math.max(statement.end, ...heredocs.map(({ end }) => end)) };
    const margin = indentationAt(placeIn(file, span));
    const above = commentLines(textIn(file, { start: previousEnd, end: statement.start }));
    previousEnd = span.end;
    if (isDropped) return above;

    const code = renameParameters(flow, dedent(margin + rewrite.render(file, span), margin).trimEnd());
    if (ASSIGNS_ITSELF.test(code)) return above;
    const isLastLine = lineEnd(file, span.end) >= whole.end;
    const remark = isLastLine || heredocs.length > 0 ? "" : (/^\s*#.*/.exec(textAfter(file, span.end))?.[0] ?? "");
    return [...above, code + remark];
  });
}

/** Those with a line of their own, in the text between two statements. */
function commentLines(gap: string): string[] {
  return gap.match(/(?<=\n[ \t]*)#.*/g) ?? [];
}

function renameParameters(flow: DataFlow, code: string): string {
  return (flow.initializer?.body?.parameters ?? []).reduce(
    (text, { name }) => (name === "" ? text : text.replace(localPattern(name), flow.parameterName(name))),
    code,
  );
}
