/** Signs that what looks like a patch is a method of the project's own class or module. */
import type { Declaration, Definition, Evidence, Graph } from "mixlint/rule";
import { indentationAt, placeIn, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { whyAddOn } from "./add-on-modules.js";
import { whyByClassMacro } from "./class-macros.js";
import { whyOnlyANamesake } from "./idle-namesake.js";
import { whyNewInNamespace } from "./new-in-namespace.js";

/** Tells why a method of this owner is no patch. What holds for the whole owner is worked out once. */
export function patchExcuser(owner: Declaration, graph: Graph): (method: WrittenMethod) => Evidence | undefined {
  const generated = isGenerated(owner);
  if (generated) return () => generated;
  const own = isWrittenAnew(owner) ?? whyOnlyANamesake(owner, graph) ?? whyNewInNamespace(owner);
  return (method) =>
    isMadeByGem(method) ??
    own ??
    isBackport(method) ??
    whyByClassMacro(method, graph) ??
    (method.definition && (isFallback(method.definition) ?? whyAddOn(method.definition, graph)));
}

/** Under `unless defined?(Name)`, the body runs only where there is nothing to reopen. */
function isBackport({ owner, definition }: WrittenMethod): Evidence | undefined {
  if (definition?.form !== "class" && definition?.form !== "module") return undefined;
  const { file, start } = definition.whole;
  const name = String.raw`[( ] *(?:::)?(?:${owner.name}|${owner.shortName}) *\)? *(?:#.*)?$`;
  const guard = new RegExp(String.raw`^([ \t]*)(?:unless +|if +!|if +not +)defined\?${name}`, "gm");
  const found = owner.isAnonymous ? undefined : [...file.text.slice(0, start).matchAll(guard)].at(-1);
  if (!found) return undefined;
  const branchEnd = new RegExp(String.raw`^${found[1]}(?:else|elsif|end)\b`, "m");
  if (branchEnd.test(file.text.slice(found.index, start))) return undefined;
  const place = placeIn(file, { start: found.index, end: found.index + found[0].length });
  return { message: `it is defined only where ${owner.name} is missing`, place };
}

/** After `remove_const`, a body reopens nothing, and what it holds is new too. */
function isWrittenAnew({ shortName, definitions, namespace, isAnonymous }: Declaration): Evidence | undefined {
  if (isAnonymous || !namespace) return undefined;
  const removal = new RegExp(String.raw`^[^#\n]*\bremove_const\b[(, ]+[:"']${shortName}\b`, "m");
  const body = definitions.find(({ form, place: { file, start } }) => {
    const isOwnBody = !file.gem && !file.isTest && (form === "class" || form === "module");
    return isOwnBody && file.includes("remove_const") && removal.test(file.text.slice(0, start));
  });
  return body
    ? { message: `the project removes ${shortName} and writes it anew`, place: body.place }
    : isWrittenAnew(namespace);
}

/** As by Sinatra's `set :root`. The project gives only the name, and uses the gem as it is meant to be used. */
function isMadeByGem({ name, statement, place }: WrittenMethod): Evidence | undefined {
  const { gem } = statement.file;
  return gem ? { message: `${name} is made by a macro of the ${gem} gem`, place } : undefined;
}

/** Such as the `Post::Translation` that a macro makes for the project's `Post`. */
function isGenerated({ namespace, kind, definitions }: Declaration): Evidence | undefined {
  if (kind !== "unknown" || namespace?.origin !== "project" || namespace.kind !== "class") return undefined;
  return { message: `it is made for the project's own ${namespace.name}`, place: definitions[0]?.place };
}

/** `Lock = Lib::Lock` in one branch and `class Lock` in another: the body never opens the library's class. */
function isFallback({ form, place, whole }: Definition): Evidence | undefined {
  const depth = indentationAt(whole).length;
  if ((form !== "class" && form !== "module") || depth === 0) return undefined;

  const { file } = place;
  const branch = new RegExp(`^[ \\t]{0,${depth - 1}}(else|elsif|when|rescue|end)\\b`, "gm");
  for (const { index, 0: code } of file.text.matchAll(
    new RegExp(`^[ \\t]*(?:\\w*::)*${textOf(place).replace(/.*::/, "")} *=[^=~]`, "gm"),
  )) {
    const between = index < whole.start ? file.text.slice(index, whole.start) : file.text.slice(whole.end, index);
    const keywords = [...between.matchAll(branch)].map(([, keyword]) => keyword);
    if (keywords.length > 0 && !keywords.includes("end")) {
      const message = `${textOf(place)} is a fallback, defined only where that name is not given to it`;
      return { message, place: placeIn(file, { start: index + code.search(/\S/), end: index + code.length - 1 }) };
    }
  }
  return undefined;
}
