/** Where the module that takes over a patch is written. */
import type { Definition } from "mixlint/rule";
import { indent, textIn, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { isNamedWithinGem } from "./constant-scope.js";
import { moduleAround } from "./moved-method.js";

export interface ModuleHome {
  /** The module's name, as seen from where it is mixed in. */
  readonly path: string;
  /** The module with this body, then the code that mixes it in. */
  readonly write: (body: string, use: string) => string;
}

/** Within `bodies`, innermost first, or at the top level if there are none. */
export function homeWithin(name: string, bodies: readonly Definition[]): ModuleHome {
  return {
    path: bodies[0] ? `${bodies[0].declaration.name}::${name}` : name,
    write: (body, use) => `${withinBodies(bodies, moduleAround(name, body))}\n\n${use}`,
  };
}

/** Where the patched name is found only from within those bodies, the use stays in them too. */
export function homeOf(name: string, bodies: readonly Definition[], patch: WrittenMethod): ModuleHome {
  if (!isNamedWithinGem(patch.definition)) return homeWithin(name, bodies);
  return { path: name, write: (body, use) => withinBodies(bodies, `${moduleAround(name, body)}\n\n${use}`) };
}

function withinBodies(bodies: readonly Definition[], inner: string): string {
  return bodies.reduce((code, body) => `${headerOf(body)}\n${indent(code)}\nend`, inner);
}

function headerOf({ form, place, superclass }: Definition): string {
  return `${form} ${textOf(place)}${superclass ? ` < ${textIn(place.file, superclass)}` : ""}`;
}
