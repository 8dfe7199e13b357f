/** The edits that mend a broken module function. */
import type { Declaration, Definition, Macro, Method, Place } from "mixlint/rule";
import { VISIBILITY_MACROS } from "../inert-macros.js";
import { counts } from "../own-code.js";
import { symbolLiteral } from "../ruby-names.js";
import { contains, indentationAt, lineEnd, nextLineStart, startsLine, textIn } from "../source-text.js";
import { headerEnd, withModifier } from "../to-module/members.js";
import { Rewrite } from "../to-module/rewrite.js";
import { isInProject, type WrittenMethod, wholeMethod } from "../written-method.js";
import { strandedCalls } from "./faults.js";

/** `extend self` takes the place of every `module_function`, in each definition, since it may be loaded alone. */
export function withExtendSelf(fn: WrittenMethod): Rewrite {
  const rewrite = new Rewrite();
  const module = fn.owner;
  const copiers = module.macros.filter(({ name, side }) => name === "module_function" && side === "instance");
  const definitions = new Set([fn.definition, ...copiers.map(({ definition }) => definition)]);
  const isExtended = module.mixins.some(
    (mixin) => mixin.module === module && mixin.side === "singleton" && counts(module, mixin.place),
  );

  for (const definition of definitions) {
    if (!definition) {
      rewrite.block("a module function is made outside the module's body");
      continue;
    }
    const own = copiers.filter((copier) => copier.definition === definition);
    const [first] = own;
    const takesItsPlace = !isExtended && first?.arguments.length === 0 && !isInHiddenSection(module, first.place);
    if (takesItsPlace) rewrite.replace(first.place.file, first.place, "extend self");
    else if (!isExtended) addAtTop(rewrite, definition, "extend self");
    for (const copier of own.slice(takesItsPlace ? 1 : 0)) retire(rewrite, module, copier);
  }
  return rewrite;
}

/** `module_function :name` once more, after the new version. */
export function withFreshCopy(redefinition: WrittenMethod): Rewrite {
  const rewrite = new Rewrite();
  addAfter(rewrite, redefinition, [`module_function ${symbolLiteral(redefinition.name)}`]);
  return rewrite;
}

/** Keeps to `module_function`: each helper that the function needs, directly or not, gets a private copy. */
export function withCopiedHelpers(fn: WrittenMethod): Rewrite {
  const rewrite = new Rewrite();
  for (const helper of helpersOf(fn)) {
    const name = symbolLiteral(helper.name);
    const lines = [`module_function ${name}`, `private_class_method ${name}`];
    // `module_function` would hide a public helper from includers, and cannot be trusted with an inherited one.
    if (helper.owner === fn.owner && helper.visibility === "private" && isInProject(helper))
      addAfter(rewrite, helper, lines);
    else rewrite.block(`${helper.symbol} cannot be copied`);
  }
  return rewrite;
}

/** The instance methods that `source` needs in order to run as this function, directly or through one another. */
export function helpersOf(fn: WrittenMethod, source: Method = fn.original ?? fn): Set<Method> {
  const helpers = new Set(strandedCalls(fn, source).map(({ helper }) => helper));
  for (const helper of helpers) for (const call of strandedCalls(fn, helper)) helpers.add(call.helper);
  return helpers;
}

/** `module_function` also made the module's copy public, which a `private` section would undo. */
function retire(rewrite: Rewrite, module: Declaration, copier: Macro): void {
  const { place, arguments: names } = copier;
  const keyword = { start: place.start, end: place.start + "module_function".length };
  const copied = names.map(({ name }) => module.ownMethod(name ?? "", "instance"));
  const inline = module.methodHistory.find(
    ({ how, statement }) => how === "def" && statement?.file === place.file && contains(place, statement),
  );
  const isHidden =
    names.length === 0 || inline
      ? isInHiddenSection(module, place)
      : copied.some((method) => !isInProject(method) || method.how === "visibility" || wasHidden(method));

  if (isHidden) rewrite.replace(place.file, keyword, "public");
  else if (inline?.statement && place.file.text[keyword.end] === " ") {
    rewrite.replace(place.file, { start: place.start, end: inline.statement.start }, "");
  } else if (inline) rewrite.replace(place.file, keyword, "public");
  else rewrite.remove(place);
}

function wasHidden({ owner, name, statement }: WrittenMethod): boolean {
  const isHiddenByName = owner.macros.some(
    (macro) =>
      (macro.name === "private" || macro.name === "protected") &&
      (macro.arguments.some((argument) => argument.name === name) ||
        (macro.place.file === statement.file && contains(macro.place, statement))),
  );
  return isHiddenByName || isInHiddenSection(owner, statement);
}

function isInHiddenSection(module: Declaration, { file, start }: Place): boolean {
  const section = module.macros.findLast(
    ({ name, side, arguments: names, place, definition }) =>
      (VISIBILITY_MACROS.has(name) || name === "module_function") &&
      side === "instance" &&
      names.length === 0 &&
      place.file === file &&
      place.end <= start &&
      start < (definition?.whole.end ?? 0),
  );
  return section?.name === "private" || section?.name === "protected";
}

function addAtTop(rewrite: Rewrite, definition: Definition, statement: string): void {
  const { file } = definition.place;
  const end = headerEnd(definition);
  if (!/^\s*(?:#|$)/.test(textIn(file, { start: end, end: lineEnd(file, end) }))) {
    rewrite.insert(file, end, `; ${statement}`);
    return;
  }
  const start = nextLineStart(file, end);
  const below = file.text.slice(start, definition.whole.end);
  const margin = /^[ \t]*(?=\S)/m.exec(below)?.[0] ?? "";
  rewrite.insert(file, start, `${margin}${statement}\n${/^[ \t]*(?:extend\b|\r?\n)/.test(below) ? "" : "\n"}`);
}

function addAfter(rewrite: Rewrite, method: WrittenMethod, statements: readonly string[]): void {
  const whole = withModifier(method.owner, method.statement);
  const { file } = whole;
  const end = Math.max(whole.end, wholeMethod(method).end);
  if (!method.definition || method.isDeferred) rewrite.block(`${method.name} is defined outside the module's body`);

  if (startsLine(whole) && /^\s*(?:#|$)/.test(textIn(file, { start: end, end: lineEnd(file, end) }))) {
    rewrite.insert(file, lineEnd(file, end), statements.map((line) => `\n${indentationAt(whole)}${line}`).join(""));
  } else {
    rewrite.insert(file, end, statements.map((line) => `; ${line}`).join(""));
  }
}
