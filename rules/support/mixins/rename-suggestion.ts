/** Gives each colliding mix-in a name of its own. */
import type { Declaration, Method, Place, Suggestion } from "mixlint/rule";
import { listOf, namePattern } from "../ruby-names.js";
import { contains, excerpt, indentationAt, locationOf, type Replacement, textOf, underscore } from "../source-text.js";
import { sketchBody } from "../to-module/sketch.js";
import { isInProject, isOnSelf, type WrittenMethod, wholeMethod } from "../written-method.js";
import { takesCallsOf, takesNoArguments } from "./arity.js";
import { CALLED_BY_RUBY, type Collision, instanceMethodsOf } from "./collisions.js";
import { isExport } from "./other-users.js";
import { revivalNote } from "./revival-note.js";

const MOST_LISTED = 5;
const SYMBOL = /(?:(?<![:\w]):|%i[[(][^\])]*)$/;
/** A callback's block or lambda runs on the instance. */
const SYMBOL_OR_SELF = /(?:^|[^.]|\bself\.)$/;
/** Within a method, any other symbol is as likely to be a hash key. */
const REFLECTION = /(?<![\w.])(?:self\.)?(?:send|__send__|method|respond_to\?|instance_variable_\w+\??)[( ]["':]$/;

/** `otherUses` are mentions outside the modules, where only the reader knows which module's name is meant. */
export function suggestOwnNames(collisions: readonly Collision[], otherUses: readonly Place[]): Suggestion {
  const names = collisions.map(([{ name }]) => name);
  const modules = collisions[0]?.map(({ module }) => module) ?? [];
  const hooks = names.filter((name) => CALLED_BY_RUBY.test(name));
  const renamed = names.filter((name) => !hooks.includes(name));
  const others = otherUses.filter((place) => renamed.includes(textOf(place)));
  const usedOutside = new Set(others.map(textOf));
  // Other code reaches the front module's method now, and goes on doing so if that one keeps its name.
  const keeps = (module: Declaration, name: string): boolean =>
    module === modules[0] && !name.startsWith("@") && usedOutside.has(name);
  const ownName = (module: Declaration, name: string): string => {
    if (keeps(module, name)) return name;
    const isAmbiguous = modules.some((other) => other !== module && other.shortName === module.shortName);
    const prefix = underscore(isAmbiguous ? module.name.replaceAll("::", "") : module.shortName);
    return name.replace(/^(@?)_*/, `$1${prefix}_`);
  };

  const sketches = modules.map((module, index) => {
    const renames = new Map(
      renamed.filter((name) => !keeps(module, name)).map((name) => [name, ownName(module, name)]),
    );
    const paragraphs = [
      ...sketchMacros(module, renames),
      ...instanceMethodsOf(module).map((method) =>
        sketch(
          method,
          renames,
          hooks.includes(method.name) ? modules[index + 1]?.ownMethod(method.name, "instance") : undefined,
        ),
      ),
    ];
    return paragraphs.some(Boolean) ? sketchBody(`module ${module.name}`, paragraphs) : "";
  });
  const [example] = renamed;
  const advice = [
    ...(example ? [`give each a name of its own: ${listOf(modules.map((module) => ownName(module, example)))}`] : []),
    ...(hooks.length > 0 ? [`call super in ${listOf(hooks)}`] : []),
  ].join(", and ");
  return {
    summary: `${advice.charAt(0).toUpperCase()}${advice.slice(1)}.${revivalNote(collisions)}${argumentsNote(modules, hooks)}${warningAbout(others)}`,
    code: sketches.filter(Boolean).join("\n\n"),
  };
}

/** A bare `super` passes on all the arguments, and the next `initialize` differs from one host to another. */
function argumentsNote(modules: readonly Declaration[], hooks: readonly string[]): string {
  const takesArguments = (module: Declaration): boolean =>
    Boolean(module.ownMethod("initialize", "instance")?.body?.parameters.length);
  return hooks.includes("initialize") && modules.some(takesArguments)
    ? " Give super only the arguments that the next initialize takes, in every class that has the module."
    : "";
}

/** Names each file once. The search is by text, so it never claims to be complete. */
function warningAbout(uses: readonly Place[]): string {
  if (uses.length === 0) return "";
  const places = uses.filter((use, index) => uses.findIndex(({ file }) => file === use.file) === index);
  const rest = places.length - MOST_LISTED;
  const listed = [...places.slice(0, MOST_LISTED).map(locationOf), ...(rest > 0 ? [`${rest} more`] : [])];
  const names = listOf([...new Set(uses.map(textOf))]);
  return (
    ` Other code uses ${names} too, and may mean either module's. Before you rename, decide which at each use,` +
    ` such as ${listOf(listed)}.`
  );
}

/** Callbacks and the like, such as `included { after_save :notify }`, and the hooks that set them up. */
function sketchMacros(module: Declaration, renames: ReadonlyMap<string, string>): string[] {
  const methods = instanceMethodsOf(module).map(({ statement }) => statement);
  const hooks = module.methods.filter(isInProject).filter(({ side, how }) => side === "singleton" && how === "def");
  const statements = [
    ...module.macros.filter(({ name }) => !/^(?:private|protected|public)$/.test(name)).map(({ place }) => place),
    ...hooks.map(wholeMethod),
  ].filter(({ file }) => file.gem === undefined);
  const holds = (outer: Place, inner: Place): boolean => outer.file === inner.file && contains(outer, inner);

  return statements
    .filter((place) => !methods.some((method) => holds(method, place)))
    .filter(
      (place, index, all) => !all.some((outer, at) => holds(outer, place) && (at < index || !holds(place, outer))),
    )
    .map((place) => {
      const isHook = hooks.some(({ statement }) => holds(place, statement));
      const replacements = textRenamings(place, renames, isHook ? SYMBOL : SYMBOL_OR_SELF);
      return replacements.length > 0 ? excerpt(place, replacements) : "";
    });
}

/** Renames each mention whose line, up to the name, matches `lead`. Templates go on using what `helper_method` names. */
function textRenamings(place: Place, renames: ReadonlyMap<string, string>, lead: RegExp): Replacement[] {
  const code = place.file.text.slice(place.start, place.end);
  return [...renames].flatMap(([name, text]) =>
    [...code.matchAll(namePattern(name))]
      .filter(({ index }) => lead.test(code.slice(code.lastIndexOf("\n", index) + 1, index)))
      .filter(({ index }) => code[index + name.length] !== ":")
      .map(({ index }) => ({ start: place.start + index, end: place.start + index + name.length, text }))
      .filter(({ start, end }) => !isExport({ file: place.file, start, end })),
  );
}

/** The method with the new names, or nothing if it does not change. `next` is what it must reach by `super`. */
function sketch(method: WrittenMethod, renames: ReadonlyMap<string, string>, next: Method | undefined): string {
  const { name, how, visibility } = method;
  const modifier = visibility === "public" || CALLED_BY_RUBY.test(name) ? "" : `${visibility} `;
  if (how === "attr") return sketchAttribute(method, renames, modifier);
  if (how !== "def" && how !== "define_method") return "";

  const bySymbol = textRenamings(method.statement, renames, REFLECTION);
  const replacements = [...renamings(method, renames), ...bySymbol, ...(next ? superCall(method, next) : [])];
  return replacements.length > 0 ? modifier + excerpt(wholeMethod(method), replacements) : "";
}

function sketchAttribute({ name }: WrittenMethod, renames: ReadonlyMap<string, string>, modifier: string): string {
  const variable = `@${name.replace(/=$/, "")}`;
  const [newName, newVariable] = [renames.get(name), renames.get(variable)];
  if (!newName && !newVariable) return "";
  const [parameter, assignment] = name.endsWith("=") ? ["(value)", " = value"] : ["", ""];
  return `${modifier}def ${newName ?? name}${parameter}\n  ${newVariable ?? variable}${assignment}\nend`;
}

function renamings({ name, place, how, body }: WrittenMethod, renames: ReadonlyMap<string, string>): Replacement[] {
  const mentions = [
    ...(how === "def" ? [{ name, start: place.start }] : []),
    ...(body?.variables ?? []),
    ...(body?.calls ?? []).filter(isOnSelf).map((call) => ({ name: call.name, start: call.nameStart ?? call.start })),
  ];
  return mentions.flatMap(({ name: old, start }) => {
    const text = renames.get(old)?.replace(/=$/, "");
    return text ? [{ start, end: start + old.replace(/=$/, "").length, text }] : [];
  });
}

function superCall(method: WrittenMethod, next: Method): Replacement[] {
  const { name, body, statement } = method;
  const [first, last] = [body?.statements[0], body?.statements.at(-1)];
  const insert = (start: number, text: string): Replacement => ({ start, end: start, text });
  const plain = !takesCallsOf(next, method) && takesNoArguments(next) ? "super()" : "super";
  const call = name === "respond_to_missing?" ? "return true if super" : plain;
  if (!first || !last) return [insert(statement.end - "end".length, `${call}; `)];
  if (body?.isEndless) return [insert(first.start, `(${call}; `), insert(last.end, ")")];
  const margin = indentationAt({ file: statement.file, ...first });
  return [insert(first.start, margin === indentationAt(statement) ? `${call}; ` : `${call}\n${margin}`)];
}
