/** A stretch of code that may not run: a branch, or a file that nothing is seen to load. */
export class Doubt {
  readonly depth: number;

  constructor(
    readonly outer: Doubt | undefined,
    /** More likely than not, it does not run. */
    readonly isUnlikely: boolean,
  ) {
    this.depth = (outer?.depth ?? 0) + 1;
  }
}

export type Chance = "sure" | "maybe" | "unlikely";

/** How likely code under `doubt` is to run, once code under `given` has. */
export function chanceOf(doubt: Doubt | undefined, given: Doubt | undefined): Chance {
  let chance: Chance = "sure";
  let other = given;
  for (let each = doubt; each; each = each.outer) {
    while (other && other.depth > each.depth) other = other.outer;
    if (other === each) break;
    if (each.isUnlikely) return "unlikely";
    chance = "maybe";
  }
  return chance;
}
