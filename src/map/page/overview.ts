import type { MapFinding } from "../data.js";
import { addressOf, findingsAddress, patchesAddress } from "./address.js";
import { aside, type Content, counted, el, groupBy, panel } from "./dom.js";
import { folderOf } from "./findings.js";
import { needsReview } from "./patches.js";
import { data, hostsOf, lineOf } from "./project.js";

const TOP = 8;

interface Bar {
  readonly label: string;
  readonly href: string;
  readonly count: number;
}

export function overview(): Content {
  const mapped = data.modules.filter(({ isMapped, owner }) => isMapped && !owner);
  const classes = mapped.filter(({ kind }) => kind === "class");
  const toReview = data.patches.filter(needsReview).length;
  const findingBars = (key: string, keyOf: (finding: MapFinding) => string): Bar[] =>
    groupBy(data.findings, keyOf).map(([label, { length }]) => ({
      label,
      href: findingsAddress({ [key]: label }),
      count: length,
    }));
  const patched = groupBy(data.patches, ({ owner }) => owner).map(([label, { length }]) => ({
    label,
    href: patchesAddress({ owner: label }),
    count: length,
  }));
  const mixedIn = data.modules
    // A concern's class methods go wherever it does, and would say the same thing twice.
    .filter(({ name, kind, isAnonymous }) => kind === "module" && !isAnonymous && !name.endsWith("::ClassMethods"))
    .map((module) => {
      const hosts = new Set(hostsOf(module).flatMap(({ host }) => (host.isMapped ? [host] : [])));
      return { label: module.name, href: addressOf(module.name), count: hosts.size };
    });
  const lines = classes
    .filter(({ isTest }) => !isTest)
    .map((klass) => ({ label: klass.name, href: addressOf(klass.name), count: lineOf(klass, "instance").length }));

  return [
    el("h1", {}, data.project),
    el(
      "dl.figures",
      {},
      figure(data.fileCount, "Ruby files"),
      figure(classes.length, "classes"),
      figure(mapped.length - classes.length, "modules"),
      figure(data.patches.length, toReview > 0 ? `patches, ${toReview} to review` : "patches"),
      figure(data.findings.length, "findings"),
    ),
    el(
      "div.grid",
      {},
      chart(
        "Findings by rule",
        findingBars("rule", ({ rule }) => rule),
        "There are no findings.",
        Number.POSITIVE_INFINITY,
      ),
      chart("Findings by folder", findingBars("folder", folderOf), "There are no findings."),
      chart("Most widely mixed in", mixedIn, "Nothing is mixed in."),
      chart("Longest lookup lines", lines, "There are no classes."),
      chart("Patched code", patched, "The project patches nothing."),
    ),
  ];
}

function figure(count: number, label: string): HTMLElement {
  return el("div", {}, el("dt", {}, label), el("dd", {}, count.toLocaleString("en")));
}

function chart(title: string, all: readonly Bar[], empty: string, most = TOP): HTMLElement {
  const bars = all.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
  const rows = bars.slice(0, most).map(({ label, href, count }) => {
    const row = el("a", { href, title: label }, el("span.code", {}, label), el("b", {}, count.toLocaleString("en")));
    row.style.setProperty("--share", `${(100 * count) / (bars[0]?.count ?? 1)}%`);
    return el("li", {}, row);
  });
  const rest = bars.length > most && aside(`and ${counted(bars.length - most, "other")}`);
  return panel(title, rows.length > 0 ? el("ol.bars", {}, rows) : aside(empty), rest);
}
