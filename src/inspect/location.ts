import type { Place } from "../graph/model.js";
import { linesOf } from "../lint/line-index.js";

export interface Location {
  /** With `gem`, from that gem's root. */
  path: string;
  line: number;
  gem?: string;
}

/** Turns a path from the project root into the one to print. */
export type ShowPath = (path: string) => string;

export function locate({ file, start }: Place, showPath: ShowPath | undefined): Location {
  const line = linesOf(file).lineAt(start);
  if (file.gem) return { path: file.path, line, gem: file.gem };
  return { path: showPath?.(file.path) ?? file.path, line };
}

/** A gem's path starts with the gem's name: `rack/lib/rack.rb`. */
export function qualifiedPath({ path, gem }: Pick<Location, "path" | "gem">): string {
  return gem ? `${gem}/${path}` : path;
}
