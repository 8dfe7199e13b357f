import type { MapPatch } from "../data.js";
import { symbolLink } from "./address.js";
import { aside, type Content, el, groupBy, longList, panel, tag } from "./dom.js";
import { data } from "./project.js";

const DIFF_LINES: Record<string, string | undefined> = { "+": "ins", "-": "del" };

export function needsReview({ status }: MapPatch): boolean {
  return status === "changed" || status === "gone";
}

export function patchesPage(filter: URLSearchParams): Content {
  const owners = groupBy(data.patches, ({ owner }) => owner).filter(
    ([owner]) => owner === (filter.get("owner") ?? owner),
  );
  const urgentFirst = (a: MapPatch, b: MapPatch): number => Number(needsReview(b)) - Number(needsReview(a));
  return [
    el("h1", {}, "Patches"),
    aside(
      owners.length > 0 ? "What the project changes in code that it does not own." : "The project patches nothing.",
    ),
    owners.map(([owner, patches]) => panel(owner, longList(patches.sort(urgentFirst), patchRow))),
  ];
}

export function patchRow({ symbol, by, how, effect, status, place, original, diff }: MapPatch): Content {
  const lines = diff?.split("\n").map((line) => el(DIFF_LINES[line.charAt(0)] ?? "span", {}, `${line}\n`));
  return [
    symbolLink(symbol),
    tag(status, status),
    el("p.note", {}, `${by === symbol ? "" : `${by} `}${effect} it (${how}) at ${place}`),
    original && el("p.note", {}, `original at ${original}`),
    lines && el("pre.diff", {}, lines),
  ];
}
