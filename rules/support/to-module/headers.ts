/** Gives each function its name, its parameters and its opening lines. */
import type { Method, Place } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { dedent, indent, indentationAt, lineEnd } from "../source-text.js";
import { isWritten, type WrittenMethod, wholeMethod } from "../written-method.js";
import { prependToList } from "./bodies.js";
import { waysToPass } from "./forwarders.js";
import { removeMethod, removeNamesFromMacros, startWithComments, withModifier } from "./members.js";
import type { Rewrite } from "./rewrite.js";
import type { Roles } from "./roles.js";
import { setUpCode } from "./set-up.js";
import { sigOf, sigTaking, type TypedParameter, typedForEntry, typedForHelper, updateSig } from "./sorbet.js";

/** `keyword` opens any function that is written anew: `def `, or `def self.`. */
export function rewriteHeaders(rewrite: Rewrite, roles: Roles, keyword: string): void {
  for (const method of roles.flow.functions.filter(isWritten)) {
    const role = roles.of(method);
    const name = roles.innerName(method);
    if (name !== method.name) rewrite.replace(method.place.file, method.place, name);
    if (role === "entry") makeEntry(rewrite, roles, method);
    else addParameters(rewrite, roles, method);
    if (role === "split") addEntryBefore(rewrite, roles, method, keyword);
  }
}

/** Accessors go. One that is called on a new instance comes back as a function. */
export function replaceAccessors(rewrite: Rewrite, roles: Roles, accessors: readonly Method[], keyword: string): void {
  const written = accessors.filter(isWritten);
  for (const method of written) {
    const { statement, owner } = method;
    const siblings = written.filter((each) => isSamePlace(each.statement, statement));
    if (siblings[0] !== method) continue;

    const called = siblings.filter(({ name }) => roles.calledNames.has(name));
    if (called.length === 0) {
      removeMethod(rewrite, method);
      continue;
    }
    const code = called.map(({ name }) => readerFunction(rewrite, roles, name, keyword)).join("\n\n");
    rewrite.replace(statement.file, statement, indent(code, indentationAt(statement)).trimStart());
    updateSig(rewrite, method, entryTypes(roles, method, called[0]?.name));
    if (withModifier(owner, statement) !== statement) rewrite.block("a private accessor is called from outside");
  }

  const owner = accessors[0]?.owner;
  if (owner)
    removeNamesFromMacros(rewrite, owner, (macro, name) => macro.name === "private" && roles.flow.accessors.has(name));
}

function isSamePlace(a: Place, b: Place): boolean {
  return a.file === b.file && a.start === b.start;
}

function addParameters(rewrite: Rewrite, roles: Roles, method: WrittenMethod): void {
  const { place, body, how } = method;
  const names = roles.handedTo(method);
  if (names.length === 0) return;
  if (how !== "def") rewrite.block(`${method.name} is not written with def`);
  else if (body?.parameterList) prependToList(rewrite, place.file, body.parameterList, names);
  else rewrite.insert(place.file, place.end, `(${names.join(", ")})`);
  updateSig(rewrite, method, typedForHelper(roles.flow, method, names));
}

function makeEntry(rewrite: Rewrite, roles: Roles, method: WrittenMethod): void {
  const { place, body } = method;
  const setUp = setUpCode(rewrite, roles.flow, method, true);
  const addsParameters = Boolean(roles.flow.initializer?.body?.parameters.length);
  if (method.how !== "def") {
    if (addsParameters || setUp !== "") rewrite.block(`${method.name} is not written with def`);
    return;
  }

  if (addsParameters && /\w=$/.test(method.name)) rewrite.block(`${method.name} cannot take more arguments`);

  const header = { start: place.end, end: body?.parameterList?.end ?? place.end };
  if (addsParameters) {
    rewrite.replace(place.file, header, parameterList(rewrite, roles, method.name));
    updateSig(rewrite, method, entryTypes(roles, method));
  }
  if (setUp !== "") openBodyWith(rewrite, method, header.end, setUp);
}

function openBodyWith(rewrite: Rewrite, method: WrittenMethod, headerEnd: number, code: string): void {
  const { body, statement } = method;
  const { file } = statement;
  const margin = indentationAt(statement);
  const lines = `\n${indent(code, `${margin}  `)}\n`;
  const first = body?.statements[0];

  if (!body?.isEndless && (first?.start ?? statement.end) > lineEnd(file, headerEnd)) {
    rewrite.insert(file, lineEnd(file, headerEnd), first ? lines : lines.trimEnd());
    return;
  }
  rewrite.replace(file, { start: headerEnd, end: first?.start ?? headerEnd }, `${lines}${margin}  `);
  if (body?.isEndless) rewrite.insert(file, wholeMethod(method).end, `\n${margin}end`);
}

function addEntryBefore(rewrite: Rewrite, roles: Roles, method: WrittenMethod, keyword: string): void {
  const { name, body, owner } = method;
  const own = (body?.parameters ?? []).map((parameter) => waysToPass(parameter)[0] ?? "");
  const needsBlock = body?.yields && !body.parameters.some(({ kind }) => kind === "block" || kind === "forward");
  const block = needsBlock ? ["&block"] : [];
  if (method.how !== "def" || !isBareName(name) || own.includes("")) rewrite.block(`${name} cannot be split in two`);

  const call = `${roles.innerName(method)}(${[...roles.handedTo(method), ...own, ...block].join(", ")})`;
  const header = keyword + roles.outerName(name) + parameterList(rewrite, roles, name, block);
  const sig = sigOf(method);
  const types = [...entryTypes(roles, method), ...(needsBlock ? [{ name: "block", type: "T.untyped" }] : [])];
  const above = sig ? `${dedent(sigTaking(rewrite, sig, types), indentationAt(sig))}\n` : "";
  const code = above + functionCode(header, [setUpCode(rewrite, roles.flow, method, false), call]);
  const statement = withModifier(owner, method.statement);
  rewrite.insert(statement.file, startWithComments(owner, statement), `${indent(code, indentationAt(statement))}\n\n`);
}

function readerFunction(rewrite: Rewrite, roles: Roles, name: string, keyword: string): string {
  const { flow } = roles;
  if (name.endsWith("=")) rewrite.block(`${name} is called on an instance that is then thrown away`);
  const variable = flow.accessors.get(name) ?? "";
  const isSet = flow.initializer && flow.reach(flow.initializer).some((method) => flow.touches(method, variable));
  const value = (isSet && flow.expressionFor(variable)) || "nil";
  const header = keyword + roles.outerName(name) + parameterList(rewrite, roles, name);
  return functionCode(header, [setUpCode(rewrite, flow, undefined, false), value]);
}

function parameterList(rewrite: Rewrite, roles: Roles, name: string, more: readonly string[] = []): string {
  const { parameters, isComplete } = roles.signatureFor(name);
  if (!isComplete) rewrite.block(`the parameters of initialize and ${name} cannot be joined`);
  const texts = [...parameters.map(({ text }) => text), ...more];
  return texts.length > 0 ? `(${texts.join(", ")})` : "";
}

function entryTypes(roles: Roles, method: Method, name = method.name): TypedParameter[] {
  return sigOf(method) ? typedForEntry(roles.flow, method, roles.signatureFor(name).parameters) : [];
}

function functionCode(header: string, lines: readonly string[]): string {
  return `${header}\n${indent(lines.filter((line) => line !== "").join("\n"))}\nend`;
}
