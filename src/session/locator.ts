/** Turns the graph's places into a report's: lines, columns and paths from the working directory. */
import { compareText } from "../base/paths.js";
import type { Evidence, Place, SourceFile } from "../graph/model.js";
import { linesOf } from "../lint/line-index.js";
import type { FindingFix, Location, Reason, Related } from "../lint/result.js";
import { withoutStrayBytes } from "../project/files/stray-bytes.js";
import { reasonText } from "../report/wording.js";
import type { GradedFix } from "./fix-grade.js";
import type { Workspace } from "./workspace.js";

export class Locator {
  readonly #workspace: Workspace;
  readonly #filesByDisplayPath = new Map<string, SourceFile>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  locate(place: Place): Location {
    const path = this.#workspace.displayPath(place.file.path);
    this.#filesByDisplayPath.set(path, place.file);
    return { path, ...rangeOf(place) };
  }

  /** Of a file in which something was located. */
  sourceLine(path: string, line: number): string {
    const file = this.#filesByDisplayPath.get(path);
    return file ? withoutStrayBytes(linesOf(file).lineText(line)) : "";
  }

  /** A gem's file has no path in the repository, so the message names it. */
  reason({ message: written, place }: Evidence): Reason {
    const message = withoutStrayBytes(written);
    if (!place) return { message };
    const { gem, path } = place.file;
    if (gem === undefined) return { message, location: this.locate(place) };
    const inGem = { gem, path, ...rangeOf(place) };
    return { message: `${path}:${inGem.start.line} in the gem ${gem}: ${message}`, inGem };
  }

  /** Readers of a report open every related path, so evidence in a gem stands at the finding itself. */
  related(evidence: Evidence, finding: Location): Related {
    const { location = finding, ...rest } = this.reason(evidence);
    return { ...location, ...rest };
  }

  fix({ edits, risks }: GradedFix): FindingFix {
    const located = edits
      .map(({ place, text }) => ({ ...this.locate(place), text: withoutStrayBytes(text) }))
      .sort((a, b) => compareText(a.path, b.path) || a.start.line - b.start.line || a.start.column - b.start.column);
    const reasons = [
      ...new Map(risks.map((risk) => this.reason(risk)).map((each) => [reasonText(each), each])).values(),
    ];
    const [gravest] = reasons;
    if (!gravest) return { safety: "safe", edits: located };
    return { safety: "unsafe", reason: reasonText(gravest), reasons, edits: located };
  }
}

function rangeOf({ file, start, end }: Place): Pick<Location, "start" | "end"> {
  return { start: linesOf(file).positionAt(start), end: linesOf(file).positionAt(end) };
}
