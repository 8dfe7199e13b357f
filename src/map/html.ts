import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packageFile } from "../base/package-files.js";
import type { MapData } from "./data.js";

/** One file. Its policy lets nothing load, and nothing run but our own script. */
export function mapHtml(data: MapData): string {
  const script = readFileSync(packageFile("dist", "map-page.js"), "utf8");
  const style = readFileSync(packageFile("dist", "map-page.css"), "utf8");
  const allowed = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; img-src data:; script-src ${allowed(script)}; style-src ${allowed(style)}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>mixlint map</title>
<style>${style}</style>
<body>
<noscript>The map needs JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</html>
`;
}
