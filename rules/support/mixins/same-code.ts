/** Whether code in two modules does the same, however it is spelled. */
import type { Declaration } from "mixlint/rule";
import { textIn, textOf } from "../source-text.js";
import { isInProject, isOnSelf, type WrittenMethod } from "../written-method.js";

const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|#.*|[@$.:]*\w+[?!]?|\S/g;
const SYNONYMS: readonly [RegExp, string][] = [
  [/\bRails\.application\.config\b/g, "Rails.configuration"],
  [/\bTime\.zone\.now\b/g, "Time.current"],
  [/\bself\.(?=\w+\b(?!\s*=[^=]))/g, ""],
  [/^return\s+/, ""],
  [/\(\)/g, ""],
];

/** Copies of one method, which also agree on each private helper that both modules have. */
export function areSameMethod(a: WrittenMethod, b: WrittenMethod, seen = new Set<string>()): boolean {
  if (seen.has(a.name)) return true;
  seen.add(a.name);
  if (spellingOf(a) !== spellingOf(b) && withHelpersInline(a) !== withHelpersInline(b)) return false;
  return (a.body?.calls ?? []).filter(isOnSelf).every(({ name }) => {
    const [mine, theirs] = [a, b].map(({ owner }) => owner.ownMethod(name, "instance"));
    if (!isInProject(mine) || !isInProject(theirs) || mine.visibility !== "private") return true;
    return areSameMethod(mine, theirs, seen);
  });
}

/** Without layout, comments and the names of `locals`. A constant is marked with the body that it comes from. */
export function normalised(code: string, module: Declaration, locals: readonly string[] = []): string {
  const plain = SYNONYMS.reduce((text, [pattern, synonym]) => text.replace(pattern, synonym), code);
  return (plain.match(TOKEN) ?? [])
    .filter((token) => !token.startsWith("#"))
    .map((token) => {
      if (locals.includes(token)) return `%${locals.indexOf(token)}`;
      if (/^'[^"#\\]*'$/.test(token)) return `"${token.slice(1, -1)}"`;
      const holder = /^[A-Z]/.test(token) ? holderOf(token, module) : undefined;
      return holder ? `${holder.name}::${token}` : token;
    })
    .join(" ");
}

function holderOf(constant: string, scope: Declaration | undefined): Declaration | undefined {
  if (!scope || scope.name === "Object") return undefined;
  return scope.constants.includes(constant) ? scope : holderOf(constant, scope.namespace);
}

/** One module may call a one-line helper of its own where the other spells it out. */
function withHelpersInline(method: WrittenMethod): string {
  const { owner, body } = method;
  return spellingOf(method).replace(/(?<=^|[\s;])\w+[?!]?(?=$|[\s;])/g, (name) => {
    const helper =
      body?.calls.some((call) => call.name === name && isOnSelf(call)) && owner.ownMethod(name, "instance");
    if (!helper || !isInProject(helper)) return name;
    return helper.body?.parameters.length === 0 && helper.body.statements.length === 1
      ? spellingOf(helper).trim()
      : name;
  });
}

function spellingOf({ owner, how, name, body, statement }: WrittenMethod): string {
  if (!body) return how === "attr" ? `\n@${name}` : normalised(textOf(statement), owner);
  const { parameters, locals, statements, heredocs = [] } = body;
  const names = [...parameters.filter(({ kind }) => kind !== "keyword").map((each) => each.name), ...locals];
  const [head, rest] = [parameters, [...statements, ...heredocs]].map((spans) =>
    spans.map((span) => normalised(textIn(statement.file, span), owner, names)).join(";"),
  );
  return `${head}\n${rest}`;
}
