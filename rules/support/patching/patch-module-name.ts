/** Naming the module that takes over a patch or an alias chain. */
import type { Declaration, Graph, Side } from "mixlint/rule";
import { oncePerGraph } from "../per-graph.js";
import { camelize } from "../source-text.js";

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

/** Names that say nothing without their namespace. */
const PART = /^(?:Instance|Class|Singleton)Methods$/;
const BASE = /^Base$/;

interface Target {
  readonly owner: Declaration;
  readonly name: string;
  readonly side: Side;
}

const declarationsByStem = oncePerGraph(({ declarations }) => {
  const byStem = new Map<string, Declaration[]>();
  for (const declaration of declarations) {
    const stem = stemOf(declaration);
    if (!byStem.get(stem)?.push(declaration)) byStem.set(stem, [declaration]);
  }
  return byStem;
});

/** For the top level: `StringCenter` for `String#center`. */
export function patchModuleName(graph: Graph, target: Target): string {
  const { owner, name } = target;
  const stem = stemOf(owner);
  // Patches of one name on `Net::Client` and `Mail::Client` must not land in one module.
  const hasNamesake = declarationsByStem(graph)
    .get(stem)
    ?.some((other) => other !== owner && other.methodHistory.some((method) => method.name === name));
  const prefix = hasNamesake ? camelize(owner.name) : stem;
  const siblings = owner.methodHistory.filter((method) => method.name !== name);
  const shortForms = [
    (method: Target): string => joined(prefix, methodWords(method, method.name.replace(/(?<=\w)\?$/, ""))),
    (method: Target): string => joined(prefix, methodWords(method)),
  ];
  const form = shortForms.find(
    (spell) => !graph.find(spell(target)) && !siblings.some((sibling) => spell(sibling) === spell(target)),
  );
  return unused(graph, owner, form?.(target) ?? prefix + methodWords(target));
}

/** `String` as it is, `ActiveRecordBase` for `ActiveRecord::Base`, and `Roles` for `Roles::InstanceMethods`. */
function stemOf({ name, shortName }: Declaration): string {
  const outer = name.split("::").at(-2) ?? "";
  if (PART.test(shortName)) return camelize(outer || shortName);
  return camelize(BASE.test(shortName) ? outer + shortName : shortName);
}

/** Says once the words that end the one and open the other: `Date` and `DateString` give `DateString`. */
function joined(prefix: string, words: string): string {
  const starts = [...words.matchAll(/(?<=.)\p{Lu}/gu)].map(({ index }) => index);
  return prefix + words.slice(starts.findLast((index) => prefix.endsWith(words.slice(0, index))) ?? 0);
}

/** For a module within the class: `DeliverWrapper` for `Mailer#deliver`. */
export function wrapperModuleName(graph: Graph, target: Target): string {
  return unused(graph, target.owner, `${methodWords(target)}Wrapper`.replace(/^(?!\p{Lu})/u, "Method"));
}

/** Tells `save`, `save!` and `self.save` apart, so that two fixes in one class never pick the same name. */
function methodWords({ owner, name, side }: Target, spelling = name): string {
  const spelled = spelling
    .replace(/(?<=[\w\]])=$/, "_writer")
    .replace(/\[\]|\W/g, (sign) => `_${SIGNS[sign] ?? sign}_`);
  const hasTwin = side === "singleton" && owner.ownMethod(name, "instance") !== undefined;
  return (hasTwin ? "Class" : "") + camelize(spelled);
}

function unused(graph: Graph, owner: Declaration, wanted: string): string {
  const isTaken = (name: string): boolean => owner.constants.includes(name) || graph.find(name) !== undefined;
  let name = wanted;
  for (let count = 2; isTaken(name); count += 1) name = `${wanted}${count}`;
  return name;
}
