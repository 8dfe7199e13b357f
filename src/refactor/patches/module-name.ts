/** Naming the module that takes over a patch or an alias chain. */
import { camelize } from "../../base/words.js";
import type { Declaration, Graph, Method } from "../../graph/model.js";
import { freeName } from "../write.js";

const SIGNS: Record<string, string> = {
  "[]": "Index",
  "+": "Plus",
  "-": "Minus",
  "*": "Times",
  "/": "Divide",
  "%": "Modulo",
  "&": "And",
  "|": "Or",
  "^": "Xor",
  "~": "Tilde",
  "<": "Less",
  ">": "Greater",
  "=": "Equal",
  "!": "Bang",
  "?": "Query",
  "@": "Sign",
  "`": "Backtick",
};

/** A method of a class or module. */
export type Target = Pick<Method, "owner" | "name" | "side">;

/** For the top level: `StringCenter` for `String#center`. No two methods get the same name. */
export function patchModuleName(target: Target, graph: Graph): string {
  const { owner, name } = target;
  const isNamesake = (other: Declaration): boolean =>
    other.shortName === owner.shortName &&
    other !== owner &&
    stemOf(other) === stemOf(owner) &&
    other.methodHistory.some((method) => method.name === name);
  const prefix = graph.declarations.some(isNamesake) ? camelize(owner.name) : stemOf(owner);
  const siblings = owner.methodHistory.filter((method) => method.name !== name);
  const shortForms = [
    (method: Target): string => joined(prefix, wordsOf(method, method.name.replace(/(?<=\w)\?$/, ""))),
    (method: Target): string => joined(prefix, wordsOf(method)),
  ];
  const unique = shortForms.filter((spell) => siblings.every((sibling) => spell(sibling) !== spell(target)));
  return unused([...unique.map((spell) => spell(target)), prefix + wordsOf(target)], owner, graph);
}

/** For a module within the class: `DeliverWrapper` for `Mailer#deliver`. */
export function wrapperModuleName(target: Target, graph: Graph): string {
  return unused([`${wordsOf(target)}Wrapper`.replace(/^(?!\p{Lu})/u, "Method")], target.owner, graph);
}

/** `String` as it is, `ActiveRecordBase` for `ActiveRecord::Base`, and `Roles` for `Roles::InstanceMethods`. */
function stemOf({ name, shortName }: Declaration): string {
  const outer = name.split("::").at(-2) ?? "";
  if (/^(?:Instance|Class|Singleton)Methods$/.test(shortName)) return camelize(outer || shortName);
  return camelize(shortName === "Base" ? outer + shortName : shortName);
}

/** Says once the words that end the one and open the other: `Date` and `DateString` give `DateString`. */
function joined(prefix: string, words: string): string {
  const starts = [...words.matchAll(/(?<=.)\p{Lu}/gu)].map(({ index }) => index);
  return prefix + words.slice(starts.findLast((index) => prefix.endsWith(words.slice(0, index))) ?? 0);
}

/** Tells `save`, `save!` and `self.save` apart. */
function wordsOf({ owner, name, side }: Target, spelling = name): string {
  const spelled = spelling
    .replace(/(?<=[\w\]])=$/, "_writer")
    .replace(/\[\]|\W/g, (sign) => `_${SIGNS[sign] ?? sign}_`);
  const hasTwin = side === "singleton" && owner.ownMethod(name, "instance") !== undefined;
  return (hasTwin ? "Class" : "") + camelize(spelled);
}

function unused(names: readonly string[], owner: Declaration, graph: Graph): string {
  return freeName(names, (name) => owner.constants.includes(name) || graph.find(name) !== undefined);
}
