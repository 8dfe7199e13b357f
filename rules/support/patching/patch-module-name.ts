/** Naming the module that takes over a patch or an alias chain. */
import type { Declaration, Graph, Side } from "mixlint/rule";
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

interface Target {
  readonly owner: Declaration;
  readonly name: string;
  readonly side: Side;
}

/** For the top level: `StringCenter` for `String#center`. */
export function patchModuleName(graph: Graph, target: Target): string {
  const { owner, name } = target;
  // Patches of one name on `ActiveRecord::Base` and `ActionMailer::Base` must not land in one module.
  const hasNamesake = graph.declarations.some(
    (other) =>
      other !== owner &&
      other.shortName === owner.shortName &&
      other.methodHistory.some((method) => method.name === name),
  );
  return unused(graph, owner, camelize(hasNamesake ? owner.name : owner.shortName) + methodWords(target));
}

/** For a module within the class: `DeliverWrapper` for `Mailer#deliver`. */
export function wrapperModuleName(graph: Graph, target: Target): string {
  return unused(graph, target.owner, `${methodWords(target)}Wrapper`.replace(/^(?!\p{Lu})/u, "Method"));
}

/** Tells `save`, `save!` and `self.save` apart, so that two fixes in one class never pick the same name. */
function methodWords({ owner, name, side }: Target): string {
  const spelled = name.replace(/(?<=[\w\]])=$/, "_writer").replace(/\[\]|\W/g, (sign) => `_${SIGNS[sign] ?? sign}_`);
  const hasTwin = side === "singleton" && owner.ownMethod(name, "instance") !== undefined;
  return (hasTwin ? "Class" : "") + camelize(spelled);
}

function unused(graph: Graph, owner: Declaration, wanted: string): string {
  const isTaken = (name: string): boolean => owner.constants.includes(name) || graph.find(name) !== undefined;
  let name = wanted;
  for (let count = 2; isTaken(name); count += 1) name = `${wanted}${count}`;
  return name;
}
