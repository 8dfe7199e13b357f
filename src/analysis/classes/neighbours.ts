/** The classes that stand beside one: in its namespace and folder, or under a like name. */
import { append } from "../../base/list-map.js";
import type { Declaration, Graph } from "../../graph/model.js";
import { memo } from "../memo.js";
import { isPublic, ownMethods } from "../own-code.js";

/** Those of its namespace and its folder, itself among them. Either alone gathers classes that are strangers. */
export function neighboursOf(klass: Declaration, graph: Graph): readonly Declaration[] {
  return indexOf(graph).byHome.get(homeOf(klass)) ?? [];
}

/** Those whose names end in the same word, within one part of the project such as `app/models`. */
export function namesakesOf(klass: Declaration, graph: Graph): readonly Declaration[] {
  return indexOf(graph).byRole.get(roleOf(klass)) ?? [];
}

export function lastWordOf({ shortName }: Declaration): string {
  return /[A-Z][^A-Z]+$/.exec(shortName)?.[0] ?? shortName;
}

/** Its one public instance method, besides any attributes. */
export const soleMethodOf = memo((klass: Declaration): string | undefined => {
  const [method, other] = ownMethods(klass, "instance").filter((each) => isPublic(each) && each.how !== "attr");
  return other ? undefined : method?.name;
});

const indexOf = memo(({ declarations }: Graph) => {
  const [byHome, byRole] = [new Map<string, Declaration[]>(), new Map<string, Declaration[]>()];
  for (const klass of declarations) {
    if (klass.kind !== "class" || klass.origin !== "project" || pathOf(klass) === undefined) continue;
    append(byHome, homeOf(klass), klass);
    append(byRole, roleOf(klass), klass);
  }
  return { byHome, byRole };
});

function homeOf(klass: Declaration): string {
  return `${klass.namespace?.name} ${foldersOf(klass).join("/")}`;
}

function roleOf(klass: Declaration): string {
  return `${lastWordOf(klass)} ${foldersOf(klass).slice(0, 2).join("/")}`;
}

function foldersOf(klass: Declaration): string[] {
  return pathOf(klass)?.split("/").slice(0, -1) ?? [];
}

/** Absent for a class that only the tests have. */
function pathOf({ definitions }: Declaration): string | undefined {
  return definitions.find(({ place }) => !place.file.isTest)?.place.file.path;
}
