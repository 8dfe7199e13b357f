/** What becomes of a `method_missing` that does more than forward. */
import type { Call, Declaration, MethodBody, Parameter, SourceFile, Span } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { dedent, indent, indentationAt, textIn } from "../source-text.js";
import { argumentText } from "../super-calls.js";
import type { Rewrite } from "../to-module/rewrite.js";
import { isInProject, isSend, type WrittenMethod } from "../written-method.js";
import type { Forwarding } from "./forwarding.js";

/**
 * `none`: it only forwards. `around`: it works before or after every call. `ghosts`: it also answers names that the
 * object lacks, and so is still needed. `both`: it picks names to answer, whether or not the object has them.
 */
export type Work = "none" | "around" | "ghosts" | "both";

const ASKS_TARGET = /[\w@.]*respond_to(?:_missing)?\?(?:\([^()]*\)| +\w+)/g;
/** A family of made-up names, such as `admin?` or `find_by_login`. */
const BY_SPELLING = /\b(?:start|end)s?_with\?|=~|\bmatch\b/;
const PLUMBING = /\b(?:if|unless|then|else|end|return)\b|[?:!;\s]|#.*/g;

/** A `method_missing` that sees every call on its way to the object. */
export interface Interceptor {
  readonly method: WrittenMethod;
  readonly sends: readonly Call[];
  readonly work: Work;
  /** It is a delegator's, so that `super` forwards too. */
  readonly isInDelegator: boolean;
}

export function interceptorOf(
  klass: Declaration,
  forwarding: Forwarding,
  names: ReadonlySet<string>,
): Interceptor | undefined {
  if (forwarding.kind === "method_missing") {
    const { method, sends } = forwarding;
    return { method, sends, work: workIn(method, sends), isInDelegator: false };
  }
  const method = klass.ownMethod("method_missing", "instance");
  if (!isInProject(method)) return undefined;
  const sends = method.body?.calls.filter((call) => isSend(call) && names.has(call.receiver?.name ?? "")) ?? [];
  return { method, sends, work: workIn(method, sends), isInDelegator: true };
}

function workIn(method: WrittenMethod, sends: readonly Call[]): Work {
  const { body, statement } = method;
  const [first, last] = [body?.statements[0], body?.statements.at(-1)];
  if (!body || !first || !last) return "none";

  let rest = "";
  let start = first.start;
  for (const span of [...sends, ...body.supers].toSorted((a, b) => a.start - b.start)) {
    rest += textIn(statement.file, { start, end: Math.max(start, span.start) });
    start = span.end;
  }
  const written = rest + textIn(statement.file, { start, end: last.end });
  rest = written.replace(ASKS_TARGET, "");
  if (rest.replace(/\b(?:raise|fail) .*|\{ *yield.*\}/g, "").replace(PLUMBING, "") === "") return "none";

  const hasOwnFallback = rest !== written && body.supers.length === 0 && !/\b(?:raise|fail)\b/.test(rest);
  if (hasOwnFallback) return "ghosts";
  const name = namePattern(body.parameters[0]?.name || "__method__").source;
  const conditions = rest.match(new RegExp(`\\b(?:if|elsif|unless|case|when)\\b.*${name}.*`, "g")) ?? [];
  if (conditions.length === 0) return "around";
  return conditions.every((condition) => BY_SPELLING.test(condition)) ? "ghosts" : "both";
}

/** In a mix-in, `method_missing` runs only for names that the object lacks, and leaves the rest to `super`. */
export function forwardToSuper(rewrite: Rewrite, { statement }: WrittenMethod, sends: readonly Call[]): void {
  for (const send of sends) rewrite.replace(statement.file, send, `super(${argumentText(statement.file, send)})`);
}

/** A hook that puts the work around each of the object's own methods. */
export function wrapEveryMethod(
  rewrite: Rewrite,
  { method, sends, isInDelegator }: Interceptor,
  object: string,
): string {
  const { body, statement } = method;
  const { file } = statement;
  const [first, last] = [body?.statements[0], body?.statements.at(-1)];
  if (!body || !first || !last) return "";

  const { name, values, block, isAsWritten } = asBlockParameters(file, body);
  const parameters = [...values, ...(block ? [`&${block}`] : [])].join(", ");
  for (const send of sends) {
    const passed = send.block ? values.join(", ") : parameters;
    rewrite.replace(file, send, `super(${isAsWritten ? argumentText(file, send, 1) : passed})`);
  }
  for (const call of body.supers) {
    if (!call.argumentList || isInDelegator) rewrite.replace(file, call, `super(${parameters})`);
  }

  const span: Span = { start: first.start, end: Math.max(last.end, ...(body.heredocs ?? []).map(({ end }) => end)) };
  const margin = indentationAt({ file, ...first });
  const work = dedent(margin + rewrite.render(file, span), margin)
    .replace(/\byield\b(?: +([^\n}]+?)(?= *(?:$|\}|if\b)))?/gm, (_, args) => `${block}.call${args ? `(${args})` : ""}`)
    .replace(/\bblock_given\?/g, block ?? "false")
    .replace(/(?<=[(,] *)\.\.\.(?=\))/g, parameters);

  const lines = [
    `${object}.singleton_class.define_method(${name}) do${parameters && ` |${parameters}|`}`,
    indent(outermostOnly(work, `super(${parameters})`)),
    "end",
  ];
  const hasSplatAlone = values.some((value) => /^\*\w/.test(value)) && !values.some((value) => value.startsWith("**"));
  if (hasSplatAlone) lines.push(`${object}.singleton_class.send(:ruby2_keywords, ${name})`);
  const names = `(${object}.class.instance_methods - Object.instance_methods - instance_methods)`;
  const key = `inside = :"inside_#{${object}.__id__}"`;
  return `def self.extended(${object})\n${indent(`${key}\n${names}.each do |${name}|\n${indent(lines.join("\n"))}\nend`)}\nend`;
}

/** The wrapper never saw the object's calls to its own methods, so these must not get the work a second time. */
function outermostOnly(work: string, passOn: string): string {
  const statement = /^(?:rescue|ensure)\b/m.test(work)
    ? `begin\n${indent(work).replace(/^ {2}(?=(?:rescue|ensure)\b)/gm, "")}\nend`
    : work;
  const guarded = indent(`Thread.current[inside] = true\n${statement}`);
  return `next ${passOn} if Thread.current[inside]\n\nbegin\n${guarded}\nensure\n  Thread.current[inside] = nil\nend`;
}

interface BlockParameters {
  /** The local that holds the method's name. */
  name: string;
  values: string[];
  block?: string;
  /** False where an anonymous parameter or `...`, which no block can forward, had to be given a name. */
  isAsWritten: boolean;
}

function asBlockParameters(file: SourceFile, { parameters, yields }: MethodBody): BlockParameters {
  const [head, ...tail] = parameters;
  const nameOf = (kind: Parameter["kind"]): string | undefined =>
    tail.find((found) => found.kind === kind)?.name || undefined;
  const name = head?.kind === "required" ? head.name : "name";
  if (head?.kind !== "required" || tail.some((parameter) => parameter.name === "")) {
    return { name, values: [`*${nameOf("rest") ?? "args"}`], block: nameOf("block") ?? "block", isAsWritten: false };
  }
  const values = tail.filter(({ kind }) => kind !== "block").map((parameter) => textIn(file, parameter));
  return { name, values, block: nameOf("block") ?? (yields ? "block" : undefined), isAsWritten: true };
}
