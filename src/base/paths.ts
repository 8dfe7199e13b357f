import { dirname, isAbsolute, relative, sep } from "node:path";

/** From one absolute path to another, with `/` on every system. Empty where they are the same. */
export function relativePath(from: string, to: string): string {
  const path = relative(from, to);
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** Whether `path` is `folder` or lies below it. Both are absolute. */
export function isWithin(folder: string, path: string): boolean {
  const route = relativePath(folder, path);
  return route !== ".." && !route.startsWith("../") && !isAbsolute(route);
}

/** An absolute folder, then each one above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  let current = folder;
  for (; dirname(current) !== current; current = dirname(current)) yield current;
  yield current;
}

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
