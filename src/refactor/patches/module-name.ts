/** Naming the module that takes over a patch or an alias chain. */

import { memo } from "../../analysis/memo.js";
import { append } from "../../base/list-map.js";
import { camelize } from "../../base/words.js";
import type { Declaration, Graph, Method } from "../../graph/model.js";
import { SIDE_MODULE } from "../../knowledge/patching.js";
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
    other !== owner && stemOf(other) === stemOf(owner) && other.methodHistory.some((method) => method.name === name);
  const prefix = byShortName(graph).get(owner.shortName)?.some(isNamesake) ? camelize(owner.name) : stemOf(owner);
  const siblings = owner.methodHistory.filter((method) => method.name !== name);
  const unique = SHORT_FORMS.flatMap((spell) => {
    const own = joined(prefix, spell(target));
    const isTwin = (words: string): boolean => own.endsWith(words.slice(-1)) && joined(prefix, words) === own;
    return siblings.map((sibling) => spell(sibling)).some(isTwin) ? [] : own;
  });
  return unused([...unique, prefix + wordsOf(target)], owner, graph);
}

const SHORT_FORMS = [
  memo((method: Target): string => wordsOf(method, method.name.replace(/(?<=\w)\?$/, ""))),
  memo((method: Target): string => wordsOf(method)),
];

const byShortName = memo((graph: Graph) => {
  const declarations = new Map<string, Declaration[]>();
  for (const declaration of graph.declarations) append(declarations, declaration.shortName, declaration);
  return declarations;
});

/** For a module within the class: `DeliverWrapper` for `Mailer#deliver`. */
export function wrapperModuleName(target: Target, graph: Graph): string {
  return unused([`${wordsOf(target)}Wrapper`.replace(/^(?!\p{Lu})/u, "Method")], target.owner, graph);
}

/** `String` as it is, `ActiveRecordBase` for `ActiveRecord::Base`, and `Roles` for `Roles::InstanceMethods`. */
function stemOf({ name, shortName }: Declaration): string {
  const outer = name.split("::").at(-2) ?? "";
  if (SIDE_MODULE.test(shortName)) return camelize(outer || shortName);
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
