/** A rule grades a fix by what the graph shows. This lowers the grade for what the graph could not show. */

import { relativePath } from "../base/paths.js";
import { obstacleInFile } from "../fix/obstacle.js";
import type { Evidence } from "../graph/model.js";
import { assertEvidence, assertFix } from "../lint/rule-shape.js";
import { hasGemfile } from "../project/config/markers.js";
import { enclosingFolders } from "../project/config/nesting.js";
import { findUnreadNeighbour } from "../project/files/unread-neighbours.js";
import type { Edit, Remedy } from "../refactor/remedy.js";
import { finished } from "../refactor/write.js";
import type { Analysis } from "./analysis.js";
import type { Workspace } from "./workspace.js";

/** It is safe when it has no risks. */
export interface GradedFix {
  readonly edits: readonly Edit[];
  readonly risks: readonly Evidence[];
}

/** With both, the run withholds the rule's fix: a report does not offer it, and `--fix` says what is in its way. */
export interface Grade {
  readonly fix?: GradedFix;
  readonly whyNoFix?: Evidence;
}

export function fixGrader(analysis: Analysis): (remedy: Remedy) => Grade {
  let blindSpots: Evidence[] | undefined;
  return (remedy) => {
    const fix = remedy.fix?.();
    if (fix) assertFix(fix);
    if (!fix || fix.edits.length === 0) return { whyNoFix: ruleReason(remedy) };

    const { risks = [], unsafeBecause } = fix;
    const edits = fix.edits.map(({ place, text }) => ({ place, text: finished(text) }));
    const placeless = unsafeBecause === undefined ? [] : [{ message: unsafeBecause }];
    blindSpots ??= findBlindSpots(analysis).map((message) => ({ message }));
    return { fix: { edits, risks: [...risks, ...placeless, ...blindSpots] }, whyNoFix: withholdingReason(edits) };
  };
}

function ruleReason(remedy: Remedy): Evidence | undefined {
  const reason = remedy.whyNoFix?.();
  if (reason) assertEvidence(reason);
  return reason;
}

function withholdingReason(edits: readonly Edit[]): Evidence | undefined {
  for (const { place } of edits) {
    const obstacle = obstacleInFile(place.file);
    if (obstacle) return { message: `the fix would have to edit this file, but ${obstacle}`, place };
  }
  return undefined;
}

function findBlindSpots({ workspace, project, scope }: Analysis): string[] {
  const spots: string[] = [];
  const [absent] = scope.absent;
  if (absent)
    spots.push(
      `this is a sparse checkout, and what it lacks, such as ${workspace.displayPath(absent)}, may use this code`,
    );
  const host = hostApplication(workspace);
  if (host)
    spots.push(`the project in ${relativePath(workspace.cwd, host) || "."} was not read, and may use this code`);
  const gap = project.gaps.find(({ isBlind }) => isBlind);
  if (gap) spots.push(`${workspace.displayPath(gap.path)} could not be read, and may use this code`);
  const neighbour = findUnreadNeighbour(workspace.layout, workspace.cwd);
  if (neighbour !== undefined) {
    const path = relativePath(workspace.cwd, neighbour);
    spots.push(`${path} lies beside the linted paths and was not read: pass --root to index the whole project`);
  }
  return spots;
}

/** A project with no Gemfile, below one that has, is loaded by that one. */
function hostApplication({ layout: { root }, cwd }: Workspace): string | undefined {
  return hasGemfile(root) ? undefined : enclosingFolders(root, cwd).find(hasGemfile);
}
