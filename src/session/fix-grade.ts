/** A rule grades a fix by what the graph shows. This lowers the grade for what the graph could not show. */

import { relativePath } from "../base/paths.js";
import { findUnreadNeighbour } from "../project/files/unread-neighbours.js";
import type { Fix } from "../refactor/remedy.js";
import type { Analysis } from "./analysis.js";

export function fixGrader(analysis: Analysis): (fix: Fix) => Fix {
  let blindSpot: { reason: string | undefined } | undefined;
  return (fix) => {
    if (fix.unsafeBecause !== undefined) return fix;
    blindSpot ??= { reason: findBlindSpot(analysis) };
    return blindSpot.reason === undefined ? fix : { ...fix, unsafeBecause: blindSpot.reason };
  };
}

/** A fix that needs a file which gets no edits is never applied, so a report does not offer it. */
export function isWithheld({ edits }: Fix): boolean {
  return edits.some(({ place: { file } }) => file.isExcluded || file.isPartial || file.gem || file.kind !== "ruby");
}

function findBlindSpot({ workspace, project }: Analysis): string | undefined {
  const gap = project.gaps.find(({ isBlind }) => isBlind);
  if (gap) return `${workspace.displayPath(gap.path)} could not be read, and may use this code`;
  const neighbour = findUnreadNeighbour(workspace.layout, workspace.cwd);
  if (neighbour === undefined) return undefined;
  const path = relativePath(workspace.cwd, neighbour);
  return `${path} lies beside the linted paths and was not read: pass --root to index the whole project`;
}
