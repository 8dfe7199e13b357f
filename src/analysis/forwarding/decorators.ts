/** Could a mix-in on the object take a wrapper's place? */
import type { Declaration, Evidence, Graph } from "../../graph/model.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { codeAt } from "../code.js";
import { isInProject } from "../methods.js";
import { counts } from "../own-code.js";
import type { Settings } from "../settings.js";
import { whyBuiltUnseen, whyClassBound } from "./class-bound.js";
import { whyItsOwnThing, whyMixinIsLost, whyToldApart } from "./identity.js";
import { withHeirs } from "./origins.js";
import { whyNotExtendable, whyOnlyAProxy, whyTargetChanges } from "./proxies.js";
import { whySelfCallsChange, whyTargetIsShared } from "./sharing.js";
import { type Forwarding, type Wrapper, wrapperOf } from "./wrapper.js";

/** In the order of their cost. */
const QUESTIONS: readonly ((wrapper: Wrapper, graph: Graph) => Evidence | undefined)[] = [
  whyItsOwnThing,
  whyDecidedAtRunTime,
  whyTargetChanges,
  whyNotExtendable,
  whyMixinIsLost,
  whyTargetIsShared,
  ({ klass }, graph) => whyBuiltUnseen(klass, graph),
  whyToldApart,
  whySelfCallsChange,
];

/** Its subclasses would have to change with it, so each is asked. */
export function whyNoMixin(
  klass: Declaration,
  forwarding: Forwarding,
  graph: Graph,
  settings: Settings,
): Evidence | undefined {
  const reason = whyOnlyAProxy(wrapperOf(klass, forwarding)) ?? whyClassBound(klass, settings);
  if (reason) return reason;
  for (const question of QUESTIONS) {
    for (const member of withHeirs(klass)) {
      const answer = question(wrapperOf(member, forwarding), graph);
      if (answer) return answer;
    }
  }
  return undefined;
}

/** Running code decides what `new` gives, or which methods there are. */
function whyDecidedAtRunTime({ klass }: Wrapper): Evidence | undefined {
  const [builder] = klass.findMethods("new", "singleton");
  if (isInProject(builder)) return { message: "its own new decides what is wrapped", place: builder.place };
  const generated = klass.unknownMethods.find(
    (place) => counts(klass, place) && METHOD_MACROS.get(codeAt(place).name ?? "")?.does !== "undef",
  );
  return generated && { message: "it generates methods, which may hide any of the object's", place: generated };
}
