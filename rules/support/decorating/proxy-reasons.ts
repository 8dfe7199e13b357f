/** Every reason why no mix-in could replace a forwarding class. Its subclasses would have to change with it. */
import type { Declaration, Evidence, Graph, Settings } from "mixlint/rule";
import { whyOnlyAClass } from "./class-machinery.js";
import type { Forwarding } from "./forwarding.js";
import { whyOnlyAProxy } from "./handed-object.js";
import { whyTargetIsShared } from "./shared-target.js";
import { whyTargetIsUnfit } from "./unfit-target.js";
import { familyOf } from "./wrappings.js";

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
      whyOnlyAClass(wrapper, klass, forwarding, graph, settings);
    if (reason) return reason;
  }
  return undefined;
}
