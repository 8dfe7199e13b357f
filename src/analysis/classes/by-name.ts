/** How a class may be reached with no constant in sight: by a written name, a computed one, or a gem's convention. */
import { underscore } from "../../base/words.js";
import type { Declaration, Evidence, Graph, SourceFile, Use } from "../../graph/model.js";
import { BUILT_BY_NAME, CONSTANTIZERS, CONTAINER_GEMS, NAME_LOOKUPS, WORD_TAKERS } from "../../knowledge/classes.js";
import { nameKey } from "../../knowledge/conventions.js";
import { type Code, codeAt, programOf } from "../code.js";
import { destinationOf, destinationsOf } from "../flow.js";
import { memo, memoByName } from "../memo.js";
import { dependenciesOf } from "../patches/dependencies.js";

/** Whether a string, a symbol, YAML or a template stands for this very class, judged by what is done with it. */
export function namesClass(klass: Declaration, { kind, place }: Use): "surely" | "maybe" | "no" {
  if (kind !== "named") return kind === "maybe-named" ? "maybe" : "no";
  const text = place.file.kind === "ruby" ? codeAt(place) : undefined;
  if (text?.literalText === undefined) return "surely";

  const { kind: fate, by, value } = destinationOf(text);
  const taker = by.name ?? "";
  const isShortName = klass.name.endsWith(`::${text.literalText}`);
  if (fate === "called" && CONSTANTIZERS.has(taker)) return isShortName ? "no" : "surely";

  const isOnlyAWord = fate === "tested" || (WORD_TAKERS.has(taker) && (by.arguments[0] === value || fate === "called"));
  return isOnlyAWord && value === text ? "maybe" : "surely";
}

/** Where its namespace is searched by computed name. */
export function searchesAround({ namespace }: Declaration): Use[] {
  return namespace && namespace.name !== "Object" ? namespace.uses.filter(({ kind }) => kind === "searched") : [];
}

/** A search of its namespace that goes on to build what it finds, or to pick out the classes. */
export function isSoughtAsClass(klass: Declaration): Evidence | undefined {
  const wantsClass = ({ kind, name, receiver }: Code): boolean =>
    kind === "constant" ? name === "Class" : name === "new" && receiver !== undefined && receiver.kind !== "constant";
  const search = searchesAround(klass).find(({ place }) => {
    const around = place.file.isTest ? undefined : codeAt(place, "def", "class", "module", "program");
    return around?.inside("call", "constant").some((code) => code.end > place.start && wantsClass(code));
  });
  return search && { message: `${klass.namespace?.name} is searched for classes`, place: search.place };
}

/** A name that is computed only in part, such as `"#{kind}Exporter"`. Its written ends are given as name keys. */
interface ComputedName {
  readonly place: Code;
  readonly head: string;
  readonly tail: string;
}

export function computedNamesOf({ name, shortName }: Declaration, graph: Graph): Code[] {
  const words = shortName.split(/(?=[A-Z])/);
  const parts = words.flatMap((_, index) => [words.slice(index).join(""), words.slice(0, index).join("")]);
  const key = `/${nameKey(name)}`;
  const fitting = parts
    .flatMap((part) => (part ? computedNamesWith(graph, part) : []))
    .filter(({ head, tail }) => key.endsWith(tail) && key.includes(`/${head}`));
  return [...new Set(fitting.map(({ place }) => place))];
}

const computedNamesWith = memoByName((graph: Graph, part: string): readonly ComputedName[] => {
  // Very many files name a word such as `File`. Only those with it at the end of a string need to be read.
  const clues = [`${part}"`, `${part}'`, `${underscore(part)}".`, `"${part}#`];
  const files = graph.filesNaming(part).filter((file) => clues.some((clue) => file.includes(clue)));
  return files
    .flatMap(computedNamesIn)
    .filter(({ head, tail }) => [head, tail.replace("/", "")].includes(nameKey(part)));
});

const computedNamesIn = memo((file: SourceFile): readonly ComputedName[] =>
  programOf(file)
    .everywhere("string")
    .flatMap((string) => {
      const sum = string.role === "argument" && string.parent?.name === "+" ? string.parent : undefined;
      const pieces = sum && string.name ? ["", string.name] : string.pieces;
      if (!pieces) return [];
      const [head = "", tail = ""] = [pieces[0], pieces.at(-1)];
      // Most other strings are labels, such as "User#{n}", and count only where they are seen to be looked up.
      const looksLikeName = head === "" && /^(?:::)?[A-Z]\w*$/.test(tail);
      const isName = looksLikeName || destinationsOf(sum ?? string).some(({ by }) => NAME_LOOKUPS.has(by.name ?? ""));
      return isName ? [{ place: string, head: nameKey(head), tail: nameKey(tail) }] : [];
    }),
);

export function isBuiltByConvention({ name, shortName, definitions }: Declaration, graph: Graph): Evidence | undefined {
  const convention = BUILT_BY_NAME.find((each) => each.name.test(name) && dependenciesOf(graph).has(each.gem));
  if (convention) return { message: `${convention.builder} by its name`, place: definitions[0]?.place };
  if (!CONTAINER_GEMS.some((gem) => dependenciesOf(graph).has(gem))) return undefined;

  const word = underscore(shortName);
  const key = graph.files
    .filter((file) => !file.isTest && file.includes(word))
    .flatMap((file) => programOf(file).everywhere("string"))
    .find(({ literalText }) => `.${literalText}`.endsWith(`.${word}`));
  return key && { message: "a container builds it for this key", place: key };
}
