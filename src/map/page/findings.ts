import type { MapFinding } from "../data.js";
import { findingsAddress, symbolLink } from "./address.js";
import { aside, type Content, counted, countedTab, el, groupBy, longList, panel, tag } from "./dom.js";
import { data } from "./project.js";

export function folderOf({ path }: MapFinding): string {
  return path.split("/").slice(0, -1).slice(0, 2).join("/") || ".";
}

export function findingsPage(filter: URLSearchParams): Content {
  const [rule, folder] = [filter.get("rule"), filter.get("folder")];
  const inFolder = data.findings.filter((finding) => folder === null || folderOf(finding) === folder);
  const shown = inFolder.filter((finding) => rule === null || finding.rule === rule);
  const kept: Record<string, string> = folder === null ? {} : { folder };
  const tab = (label: string, count: number, id: string | null): Content => {
    const href = findingsAddress(id === null ? kept : { ...kept, rule: id });
    return countedTab(label, count, href, id === rule);
  };
  return [
    el("h1", {}, folder === null ? "Findings" : `Findings in ${folder}`),
    el(
      "nav.tabs",
      { "aria-label": "Rule" },
      tab("All", inFolder.length, null),
      groupBy(inFolder, (finding) => finding.rule).map(([id, { length }]) => tab(id, length, id)),
    ),
    panel(counted(shown.length, "finding"), shown.length > 0 ? longList(shown, findingRow) : aside("There are none.")),
  ];
}

export function findingRow({ rule, severity, symbol, message, path, line, suggestion }: MapFinding): Content {
  return [
    symbolLink(symbol),
    tag(rule, severity),
    el("p", {}, message),
    el("p.note", {}, `${path}:${line}`),
    el(
      "details",
      {},
      el("summary", {}, "What to write"),
      el("p", {}, suggestion.summary),
      el("pre", {}, suggestion.code),
      suggestion.caveat && aside(suggestion.caveat),
    ),
  ];
}
