/** Every reason why no mix-in could replace a forwarding class. Its subclasses would have to change with it. */
import type { Declaration, Evidence, Graph, Settings } from "mixlint/rule";
import { whyOnlyAClass } from "./class-machinery.js";
import type { Forwarding } from "./forwarding.js";
import { whyOnlyAProxy } from "./handed-object.js";
import { inheritedSetUp, planInitializer } from "./initializer-plan.js";
import { whyItsOwnThing } from "./own-identity.js";
import { clashingAttribute } from "./own-variables.js";
import { whySelfCallsChange } from "./self-calls.js";
import { whyTargetIsShared } from "./shared-target.js";
import { whyToldApart } from "./told-apart.js";
import { whyTargetIsUnfit } from "./unfit-target.js";
import { whyNotAtItsSites } from "./wrapping-sites.js";
import { familyOf, type Wrapper } from "./wrappings.js";

export function whyNoMixin(
  klass: Declaration,
  forwarding: Forwarding,
  graph: Graph,
  settings: Settings,
): Evidence | undefined {
  const proxy = whyOnlyAProxy(klass, forwarding);
  if (proxy) return proxy;

  const family = familyOf(klass, forwarding);
  for (const wrapper of family) {
    const reason =
      whyTargetIsUnfit(wrapper, forwarding, graph) ??
      whyTargetIsShared(wrapper, family, forwarding, graph) ??
      whyOnlyAClass(wrapper, klass, forwarding, graph, settings) ??
      (wrapper.klass === klass ? inheritedSetUp(wrapper) : undefined) ??
      untranslatable(wrapper, forwarding) ??
      clashingAttribute(wrapper, graph) ??
      whyItsOwnThing(wrapper, graph) ??
      whyNotAtItsSites(wrapper, forwarding) ??
      whyToldApart(wrapper, forwarding, graph) ??
      whySelfCallsChange(wrapper, graph);
    if (reason) return reason;
  }
  return undefined;
}

function untranslatable(wrapper: Wrapper, forwarding: Forwarding): Evidence | undefined {
  const { klass, initializer } = wrapper;
  return initializer?.owner === klass ? planInitializer(wrapper, initializer, forwarding).obstacle : undefined;
}
