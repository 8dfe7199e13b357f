/** Class variables belong to the body that they are written in, so a method that moves would lose them. */
import type { SourceFile, VariableUse } from "mixlint/rule";
import { type Replacement, textBefore, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";

/** One that the method fills by itself, as with `||=`, can move with it, unless other code has it too. */
export function classVariableReplacements({ owner, body, definition, statement }: WrittenMethod): Replacement[] {
  if (!body || (definition?.form !== "class" && definition?.form !== "module")) return [];
  const moves = (name: string): boolean =>
    body.variables.some((use) => use.name === name && use.write && (use.write !== "assign" || !use.value)) ||
    new RegExp(`defined\\?[( ]*${name}\\b`).test(textOf(statement));

  const isShared = (name: string): boolean =>
    [
      ...owner.bodyVariables,
      ...owner.methodHistory.flatMap((other) => (other.body === body ? [] : (other.body?.variables ?? []))),
    ].some((use) => use.name === name);

  return body.variables
    .filter(({ name }) => name.startsWith("@@") && (isShared(name) || !moves(name)))
    .flatMap((use) => throughOwner(owner.name, use, statement.file));
}

function throughOwner(owner: string, use: VariableUse, file: SourceFile): Replacement[] {
  const { name, start, end, write, value, assignment } = use;
  const [get, set] = [`${owner}.class_variable_get(:${name})`, `${owner}.class_variable_set(:${name}, `];
  const isDefined = `${owner}.class_variable_defined?(:${name})`;
  const test = /defined\?[( ]$/.exec(textBefore({ file, start, end }))?.[0];
  if (test) return [{ start: start - test.length, end: test.endsWith("(") ? end + 1 : end, text: isDefined }];

  const last = (assignment ?? value)?.end;
  const [sign, operator] = /^\s*([^\s=]*)=\s*/.exec(file.text.slice(end, last)) ?? [];
  if (!write || last === undefined || sign === undefined) return [{ start, end, text: get }];
  const around = (before: string, after: string): Replacement[] => [
    { start, end: end + sign.length, text: before },
    { start: last, end: last, text: after },
  ];
  if (write === "memoize") return around(`((${isDefined} && ${get}) || ${set}`, "))");
  return operator ? around(`${set}${get} ${operator} (`, "))") : around(set, ")");
}
