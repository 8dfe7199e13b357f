/** From a session to the map's data. */
import { basename } from "node:path";
import type { Declaration } from "../graph/model.js";
import { originalLabel, ownerLabel, type PatchEntry } from "../inspect/patches.js";
import type { Finding, Problem } from "../lint/result.js";
import { listPatches } from "../session/patches.js";
import { present } from "../session/present.js";
import { forDisplay } from "../session/problems.js";
import type { Session } from "../session/session.js";
import type { MapData, MapFinding, MapPatch } from "./data.js";
import { ModuleTable } from "./module-table.js";

export async function collectMap(session: Session): Promise<{ data: MapData; problems: Problem[] }> {
  const { scope } = session;
  // The map is read far from where it was made, so its paths are from the root.
  const workspace = { ...session.workspace, displayPath: (path: string) => path };
  const analysis = await session.analyze();
  const { findings, problems, summary } = present({ ...analysis, workspace }).result;
  const { graph } = await session.loader.load();
  const isMapped = ({ definitions, mixins }: Declaration): boolean =>
    [...definitions, ...mixins].some(({ place: { file } }) => !file.gem && scope.covers(file.path));
  const data: MapData = {
    project: basename(workspace.layout.root),
    fileCount: summary.files,
    ...new ModuleTable(graph, workspace.displayPath).describe(graph.declarations.filter(isMapped)),
    findings: findings.map(findingOf),
    patches: (await listPatches({ ...session, workspace })).map(patchOf),
  };
  return { data, problems: forDisplay(problems, session.workspace) };
}

function findingOf({ rule, severity, symbol, message, path, start, suggestion }: Finding): MapFinding {
  const { summary, code, caveat } = suggestion;
  return { rule, severity, symbol, message, path, line: start.line, suggestion: { summary, code, caveat } };
}

function patchOf(entry: PatchEntry): MapPatch {
  const { symbol, by, how, effect, status, path, line, diff } = entry;
  return {
    symbol,
    by,
    how,
    effect,
    status,
    diff,
    owner: ownerLabel(entry),
    place: `${path}:${line}`,
    original: originalLabel(entry),
  };
}
