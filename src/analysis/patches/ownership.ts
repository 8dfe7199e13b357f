/** Who owns this class, and how sure are we? The graph goes by names and files. This weighs how the code is used. */
import { underscore } from "../../base/words.js";
import type { Declaration, Evidence, Graph } from "../../graph/model.js";
import { FORMER_CORE_CLASSES } from "../../knowledge/patching.js";
import { memo } from "../memo.js";
import { whyMayBeNew } from "./may-be-new.js";
import { whyMayReopen } from "./may-reopen.js";

export interface Ownership {
  /** Where it is `doubtful` the signs conflict, and a rule should treat it neither as its own nor as a patch. */
  readonly verdict: "own" | "foreign" | "doubtful";
  readonly evidence: Evidence;
}

export const ownerOf: (subject: Declaration, graph: Graph) => Ownership = memo((subject: Declaration, graph: Graph) => {
  const isOwn = subject.origin === "project";
  const doubt = isOwn ? whyMayReopen(subject) : whyMayBeNew(subject, graph);
  if (doubt) return { verdict: "doubtful", evidence: doubt };
  const message = isOwn ? "the project owns it" : "the project does not own it";
  return { verdict: isOwn ? "own" : "foreign", evidence: { message, place: subject.definitions[0]?.place } };
});

/** Finishes a sentence about the class: "String, which is part of Ruby". */
export function whoseItIs({ name, origin, gem, isOpaque }: Declaration): string {
  if (origin === "core" || FORMER_CORE_CLASSES.has(name)) return "which is part of Ruby";
  if (origin === "stdlib") return "which is part of the standard library";
  // `rack-attack` opens `Rack` too, and may be the only one of the two that is installed.
  const isAddOn = gem?.startsWith(`${underscore(name)}-`);
  return gem && !isOpaque && !isAddOn ? `which belongs to the ${gem} gem` : "which the project does not own";
}
