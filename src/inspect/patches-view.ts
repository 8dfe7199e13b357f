import picocolors from "picocolors";
import { append } from "../base/list-map.js";
import { jsonText, markdownBlock, markdownCell, markdownCode, markdownText, terminalText } from "../report/escape.js";
import { originalLabel, ownerLabel, type PatchEntry } from "./patches.js";

export const PATCH_FORMATS = ["text", "json", "markdown"] as const;

const STATUSES = ["gone", "changed", "unrecorded", "unknown", "ok"] as const;
const STATUS_WIDTH = 12;

export function formatPatches(
  entries: readonly PatchEntry[],
  format: (typeof PATCH_FORMATS)[number],
  color: boolean,
): string {
  if (format === "json") return jsonText({ version: 1, patches: entries });
  const byOwner = new Map<string, PatchEntry[]>();
  for (const entry of entries) append(byOwner, ownerLabel(entry), entry);
  const sections = [...byOwner].map(([owner, group]) =>
    format === "text" ? asText(owner, group, color) : asMarkdown(owner, group),
  );
  return `${[...sections, summaryOf(entries)].join("\n\n")}\n`;
}

function summaryOf(entries: readonly PatchEntry[]): string {
  if (entries.length === 0) return "The project patches nothing.";
  const counts = STATUSES.map((status) => [entries.filter((entry) => entry.status === status).length, status] as const);
  const parts = counts.filter(([count]) => count > 0).map((pair) => pair.join(" "));
  return `${entries.length} ${entries.length === 1 ? "patch" : "patches"}: ${parts.join(", ")}`;
}

function asText(owner: string, entries: readonly PatchEntry[], color: boolean): string {
  const { bold, dim, green, red, yellow } = picocolors.createColors(color);
  const tones = { gone: red, changed: yellow, unrecorded: dim, unknown: dim, ok: green };
  const diffTones: Record<string, typeof dim | undefined> = { "-": red, "+": green };
  const margin = " ".repeat(STATUS_WIDTH + 2);
  const rows = entries.flatMap((entry) => {
    const { status, symbol, by, how, effect, path, line, diff } = entry;
    const original = originalLabel(entry);
    const what = `${by === symbol ? "" : `${by} `}${effect} it (${how})${original ? `; original at ${original}` : ""}`;
    return [
      `  ${tones[status](status.padEnd(STATUS_WIDTH))}${terminalText(symbol)}`,
      margin + dim(terminalText(`${path}:${line}: ${what}`)),
      ...(diff?.split("\n").map((text) => margin + (diffTones[text.charAt(0)] ?? String)(terminalText(text))) ?? []),
    ];
  });
  return [bold(terminalText(owner)), ...rows].join("\n");
}

function asMarkdown(owner: string, entries: readonly PatchEntry[]): string {
  const rows = entries.map((entry) => {
    const { status, symbol, by, how, effect, path, line } = entry;
    const original = originalLabel(entry);
    const cells = [
      status === "gone" || status === "changed" ? `**${status}**` : status,
      markdownCode(symbol),
      `${by === symbol ? "" : `${markdownCode(by)} `}${effect} it (${how})`,
      markdownCode(`${path}:${line}`),
      original ? markdownCode(original) : "",
    ];
    return `| ${cells.map(markdownCell).join(" | ")} |`;
  });
  const table = ["| status | method | patch | place | original |", "| --- | --- | --- | --- | --- |", ...rows].join(
    "\n",
  );
  const diffs = entries.flatMap(({ symbol, diff }) =>
    diff ? [`### ${markdownCode(symbol)}`, markdownBlock(diff, "diff")] : [],
  );
  return [`## ${markdownText(owner)}`, table, ...diffs].join("\n\n");
}
