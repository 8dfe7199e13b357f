/** `#A::B` is a class, `#A::B#name` and `#A::B.name` are methods, and the other pages start with a slash. */
import type { MapModule, Side } from "../data.js";
import { type Content, el } from "./dom.js";
import { moduleNamed } from "./project.js";

export interface Subject {
  readonly name: string;
  readonly side: Side;
  readonly method?: string;
}

export function symbolOf({ name, side, method = "" }: Subject): string {
  if (side === "singleton") return `${name}.${method}`;
  return method ? `${name}#${method}` : name;
}

export function subjectOf(symbol: string): Subject {
  const [, name = "", mark, method] = /^([^#.]*)([#.]?)(.*)$/s.exec(symbol) ?? [];
  return { name, side: mark === "." ? "singleton" : "instance", method: method || undefined };
}

export function addressOf(symbol: string): string {
  return `#${encodeURI(symbol)}`;
}

export function findingsAddress(filter: Record<string, string>): string {
  return `#/findings?${new URLSearchParams(filter)}`;
}

export function patchesAddress(filter: Record<string, string>): string {
  return `#/patches?${new URLSearchParams(filter)}`;
}

/** A link where the map has that class, and plain text where it has not. */
export function symbolLink(symbol: string, label: Content = symbol): HTMLElement {
  const module = moduleNamed(subjectOf(symbol).name);
  return module && !module.isAnonymous ? el("a.code", { href: addressOf(symbol) }, label) : el("span.code", {}, label);
}

export function moduleLink({ name, isAnonymous }: MapModule): HTMLElement {
  return isAnonymous ? el("span.code", {}, name) : symbolLink(name);
}
