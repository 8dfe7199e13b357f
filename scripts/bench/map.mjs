// The map's size, and how long a browser takes to open it and to search it.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromiumPath, launchChromium } from "../chromium.mjs";
import { MIXLINT } from "./workspace.mjs";

const QUERIES = ["a", "base", "record save", "connection#"];

export async function measureMap({ project, scratch }) {
  const file = join(scratch, "map.html");
  const { status, stderr } = spawnSync(MIXLINT[0], [MIXLINT[1], "map", "--output", file], { cwd: project });
  if (status !== 0) throw new Error(`mixlint map failed: ${stderr}`);
  const size = `The map is ${(statSync(file).size / 1e6).toFixed(1)} MB.`;
  if (!chromiumPath) return `${size} No Chromium was found to open it.`;

  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const timed = async (action) => {
      const start = performance.now();
      await action();
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return Math.round(performance.now() - start);
    };
    const opening = await timed(() => page.goto(pathToFileURL(file).href));
    const searches = [];
    for (const query of QUERIES) searches.push(await timed(() => page.fill("[role=combobox]", query)));
    const [first, ...later] = searches;
    return `${size} It opens in ${opening} ms. The first search takes ${first} ms, and later ones at most ${Math.max(...later)} ms.`;
  } finally {
    await browser.close();
  }
}
