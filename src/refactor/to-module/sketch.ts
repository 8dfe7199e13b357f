/** Suggested code: the user's own definitions, as a rewrite leaves them. */

import { reopeningsOf } from "../../analysis/classes/body.js";
import { type Code, codeAt, partsOf } from "../../analysis/code.js";
import { mainDefinition, ownDefinitions } from "../../analysis/own-code.js";
import { holds } from "../../analysis/places.js";
import { listOf } from "../../base/words.js";
import type { Declaration, Definition, Graph } from "../../graph/model.js";
import { INERT_MIXINS } from "../../knowledge/classes.js";
import {
  CLASS_VISIBILITY_CALLS,
  DECLARING_CALLS,
  GLOBAL_FUNCTIONS,
  RETURNS_THE_MODULE,
  SAME_ON_A_MODULE,
} from "../../knowledge/modules.js";
import { MIXINS } from "../../knowledge/vocabulary.js";
import type { Draft } from "../draft.js";
import { locationOf } from "../layout.js";
import { paragraphs } from "../write.js";
import type { Bodies } from "./body.js";
import { belongsElsewhere } from "./class-forms.js";
import { hiddenWithin } from "./names.js";

const MOST_PLACES_NAMED = 3;

/** Every definition that holds a method. Those that only open it as a namespace add nothing to see. */
export function sketchDefinitions(subject: Declaration, draft: Draft): string {
  const main = mainDefinition(subject);
  const isShown = (definition: Definition): boolean =>
    definition === main ||
    subject.methodHistory.some((method) => method.definition === definition && !method.triggeredAt);
  const shown = ownDefinitions(subject).filter(
    (each, _, all) => isShown(each) && !all.some((outer) => outer !== each && holds(outer.whole, each.whole)),
  );
  return paragraphs(...shown.map(({ whole }) => draft.print(codeAt(whole))));
}

/** Takes out what a module could not load without the class's parent and mix-ins. Gives the names of what went. */
export function dropWhatNeedsClass(bodies: Bodies, graph: Graph): string[] {
  const { klass } = bodies;
  const lost = new Set(
    klass.ancestors.flatMap((each) => (each === klass || each.name === "Object" ? [] : each.constants)),
  );
  const hasUnseenConstants = klass.ancestry !== "complete";
  const isOwn = (name = ""): boolean =>
    klass.methodHistory.some((method) => method.name === name && method.how !== "visibility" && method.how !== "macro");

  const needsClass = (code: Code): boolean => {
    const { kind, name = "", role } = code;
    if (kind === "constant" && role !== "target" && role !== "name") {
      const [first = ""] = name.split("::");
      return (
        lost.has(first) ||
        (hasUnseenConstants &&
          first === name &&
          !klass.constants.includes(name) &&
          !graph.resolve(name, mainDefinition(klass)))
      );
    }
    if (kind === "alias" || name === "alias_method") return !isOwn(code.arguments[1]?.literalText);
    if (kind !== "undef" && !code.isSelfCall) return false;
    if (MIXINS.has(name)) return !INERT_MIXINS.has(code.arguments[0]?.name ?? "");
    const namesOthers = code.arguments.some(({ literalText }) => literalText && !isOwn(literalText));
    if (kind === "undef" || DECLARING_CALLS.has(name) || CLASS_VISIBILITY_CALLS.has(name))
      return namesOthers && name !== "define_method";
    return ![GLOBAL_FUNCTIONS, SAME_ON_A_MODULE, RETURNS_THE_MODULE].some((names) => names.has(name));
  };

  const dropped: string[] = [];
  for (const body of bodies.all()) {
    for (const statement of bodies.remaining(body).filter(({ kind }) => kind !== "def" && kind !== "singleton-class")) {
      const parts = partsOf(statement).filter((part) => !belongsElsewhere(part, body));
      const own = statement.isScope ? parts.filter((part) => part.kind === "constant") : parts;
      const names = statement.name === "private_constant" ? statement.arguments : [];
      if (!own.some(needsClass) && !names.some(({ literalText = "" }) => lost.has(literalText))) continue;
      const name = statement.child("target")?.name ?? statement.name;
      if (statement.kind === "assign" || statement.isScope) lost.add(name ?? "");
      bodies.remove(statement);
      if (name) dropped.push(name);
    }
  }
  return [...new Set(dropped)];
}

/** For a summary: where a call has to stand, if it matters, then a full stop, and the other bodies that change. */
export function closingNotes(klass: Declaration, notes: readonly string[] = []): string {
  const namespace = hiddenWithin(klass);
  const places = reopeningsOf(klass).map(({ place }) => locationOf(place));
  const where = places.length > MOST_PLACES_NAMED ? `in its ${places.length} other bodies` : `at ${listOf(places)}`;
  const others = places.length > 0 ? [`Change class to module ${where} too.`] : [];
  return [`${namespace ? ` within ${namespace.name}` : ""}.`, ...notes, ...others].join(" ");
}
