import type { MapPatch } from "../data.js";
import { patchesAddress, symbolLink } from "./address.js";
import { aside, type Content, countedTab, el, groupBy, longList, panel, tag } from "./dom.js";
import { data } from "./project.js";

const DIFF_LINES: Record<string, string | undefined> = { "+": "ins", "-": "del" };

export function needsReview({ status }: MapPatch): boolean {
  return status === "changed" || status === "gone";
}

export function patchesPage(filter: URLSearchParams): Content {
  const chosen = filter.get("owner");
  const urgentFirst = [...data.patches].sort((a, b) => Number(needsReview(b)) - Number(needsReview(a)));
  const owners = groupBy(urgentFirst, ({ owner }) => owner);
  if (owners.length === 0) return [el("h1", {}, "Patches"), aside("The project patches nothing.")];
  return [
    el("h1", {}, "Patches"),
    aside("What the project changes in code that it does not own."),
    el(
      "nav.tabs",
      { "aria-label": "Patched code" },
      countedTab("All", data.patches.length, patchesAddress({}), chosen === null),
      owners.map(([owner, { length }]) => countedTab(owner, length, patchesAddress({ owner }), owner === chosen)),
    ),
    owners.map(([owner, patches]) => owner === (chosen ?? owner) && panel(owner, longList(patches, patchRow))),
  ];
}

export function patchRow({ symbol, by, how, effect, status, place, original, diff }: MapPatch): Content {
  const lines = diff?.split("\n").map((line) => el(DIFF_LINES[line.charAt(0)] ?? "span", {}, `${line}\n`));
  return [
    symbolLink(symbol),
    tag(status, status),
    el("p.note", {}, `${by === symbol ? "The project" : by} ${effect} it (${how}) at ${place}`),
    original && el("p.note", {}, `original at ${original}`),
    lines && el("pre.diff", {}, lines),
  ];
}
