/** What a call really calls. */
import { CLASS_MAKERS } from "../knowledge/calls.js";
import { SENDS } from "../knowledge/vocabulary.js";
import type { CallSite } from "./call-site.js";
import { constantPath, literalText } from "./operands.js";

/** `Class` for `Class.new`, and likewise `Module`, `Struct` and `Data`. */
export function factoryMaker({ receiver, name }: CallSite, text: string): string | undefined {
  if (!receiver || (name !== "new" && name !== "define")) return undefined;
  const maker = constantPath(receiver, text)?.replace(/^::/, "");
  return CLASS_MAKERS.has(`${maker}.${name}`) ? maker : undefined;
}

/** `send(:include, A)` as `include(A)`. */
export function throughSend(site: CallSite, text: string): CallSite {
  const name = SENDS.has(site.name) && site.arguments[0] ? literalText(site.arguments[0], text) : undefined;
  return name ? { ...site, name, arguments: site.arguments.slice(1) } : site;
}
