/** Where the module would read worse than the class, because the instance does real work as a holder of state. */
import type { Declaration, Evidence } from "mixlint/rule";
import { placeIn } from "../source-text.js";
import { DataFlow } from "./data-flow.js";
import { sortMethods } from "./functions.js";
import { Roles } from "./roles.js";
import { initializerWork } from "./set-up.js";

export function readsWorseAsModule(klass: Declaration): Evidence | undefined {
  const { written, calledNames } = sortMethods(klass, true);
  const flow = new DataFlow(written);
  return sharesWorkingState(flow) ?? repeatsConstructor(new Roles(flow, calledNames));
}

/** The functions would have to pass a hash around in the instance's place. */
function sharesWorkingState(flow: DataFlow): Evidence | undefined {
  for (const method of flow.bodies()) {
    const write = flow.accessesIn(method).find(({ variable, isWrite }) => isWrite && flow.isShared(variable));
    if (!write || !method.place) continue;
    return {
      message: `it is a method object, whose methods share working state in ${write.variable}`,
      place: placeIn(method.place.file, write),
    };
  }
  return undefined;
}

function repeatsConstructor(roles: Roles): Evidence | undefined {
  const { flow, calledNames } = roles;
  const readers = [...flow.accessors.keys()].filter((name) => calledNames.has(name));
  const count = flow.functions.filter((method) => roles.of(method) !== "helper").length + readers.length;
  if (count < 2 || initializerWork(flow).length === 0) return undefined;
  return {
    message: `it is a method object, whose initialize does work that ${count} functions would each repeat`,
    place: flow.initializer?.place,
  };
}
