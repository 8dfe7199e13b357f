import type { Declaration } from "../graph/model.js";
import { jsonText } from "../report/escape.js";
import { locate, type ShowPath } from "./location.js";
import { knowledgeOf } from "./lookup.js";

export function graphJson(declarations: readonly Declaration[], showPath: ShowPath | undefined): string {
  return jsonText({ version: 1, declarations: declarations.map((each) => describe(each, showPath)) });
}

function describe(declaration: Declaration, showPath: ShowPath | undefined): object {
  return {
    name: declaration.name,
    kind: declaration.kind,
    origin: declaration.origin,
    gem: declaration.gem,
    superclass: namedSuperclass(declaration),
    ancestors: namesOf(declaration.ancestors),
    extends: namesOf(declaration.extends),
    ancestry: declaration.ancestry,
    definitions: declaration.definitions.map(({ place }) => locate(place, showPath)),
    methodList: knowledgeOf(declaration) === "all" ? "complete" : "partial",
    methods: declaration.methods.map(({ name, side, visibility }) => ({ name, side, visibility })),
  };
}

function namesOf(declarations: readonly Declaration[]): string[] {
  return declarations.filter((each) => !each.isAnonymous).map((each) => each.name);
}

function namedSuperclass(declaration: Declaration): string | null {
  let parent = declaration.superclass;
  while (parent?.isAnonymous) parent = parent.superclass;
  return parent?.name ?? null;
}
