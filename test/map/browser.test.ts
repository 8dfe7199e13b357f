import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { chromiumPath, launchChromium } from "../../scripts/chromium.mjs";
import { mixlintIn } from "../support/command.js";
import { withAnvil } from "../support/gems.js";
import { writeFiles } from "../support/scratch.js";

const MARKUP = "</script><img src=x onerror=alert(1)><!--";
const FILES = {
  ...withAnvil("module Anvil\n  class Forge\n    def cool = 0\n  end\nend\n"),
  "shop.rb": `module Shop
  module Audit
    def total = super
  end
  module Priced
    def total = @sum ||= items.sum
  end
  class Base
    def total = 0
  end
  class Cart < Base
    include Priced
    prepend Audit
    def total = super
    def items = []
    def %(other) = other
    def self.empty? = true
  end
  class Lost < Missing::Parent; end
end
class Anvil::Forge
  def cool = 1
end
`,
  "<b>odd.rb": `class Odd\n  def self.html = "${MARKUP}"\n  define_singleton_method(:"<i>x") { 1 }\nend\n`,
};

// CI installs a browser, so there a missing one is a failure.
describe.skipIf(!chromiumPath && !process.env.MIXLINT_NEEDS_BROWSER)("the map, in a browser", () => {
  const root = mkdtempSync(join(tmpdir(), "mixlint-map-"));
  const url = pathToFileURL(join(root, "mixlint-map.html")).href;
  const troubles = [];
  let browser: Browser;
  let page: Page;

  const open = async (address) => {
    await page.goto("about:blank");
    await page.goto(url + address);
  };
  const texts = (selector) => page.locator(selector).allTextContents();
  const heading = () => expect.poll(() => page.textContent("h1"));

  beforeAll(async () => {
    writeFiles(root, FILES);
    mixlintIn(root, "patches", "--record");
    writeFiles(root, withAnvil("module Anvil\n  class Forge\n    def cool = -1\n  end\nend\n", "2.0.0"));
    // Made from another folder, it still has paths from the root.
    writeFiles(root, { "docs/README": "" });
    expect(mixlintIn(join(root, "docs"), "map", "..", "-o", "../mixlint-map.html").status).toBe(0);
    browser = await launchChromium();
    page = await browser.newPage();
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || troubles.push(request.url()));
  });
  afterEach(() => expect(troubles).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    rmSync(root, { recursive: true });
  });

  test("the overview leads to findings and to patches, and back", async () => {
    await open("");
    await page.click(".bars a:has-text('anvil 2.0.0')");
    await heading().toBe("Patches");
    expect(await texts(".tag.changed, .diff > *")).toEqual(["changed", "-def cool = 0\n", "+def cool = -1\n"]);
    expect(await page.textContent(".tabs [aria-current=true]")).toContain("anvil 2.0.0");
    await page.goBack();
    await page.click(".bars a:has-text('monkey-patch')");
    await heading().toBe("Findings");
    expect(await texts(".rows .code")).toEqual(["Anvil::Forge#cool"]);
  });

  test("a class's line says where each module was mixed in, and who answers a method", async () => {
    await open("#Shop::Cart");
    expect((await texts(".station a")).slice(0, 5)).toEqual([
      "Shop::Audit",
      "Shop::Cart",
      "Shop::Priced",
      "Shop::Base",
      "Object",
    ]);
    expect(await texts(".line .note")).toContain("prepended to Shop::Cart at shop.rb:13");
    await page.click(".choice:has-text('total')");
    await heading().toBe("Shop::Cart#total");
    expect(page.url()).toBe(`${url}#Shop::Cart#total`);
    expect(await page.textContent(".verdict")).toBe(
      "Shop::Audit answers total. Its super goes to Shop::Cart, then to Shop::Priced. Hidden: Shop::Base.",
    );
  });

  test.for(["Shop::Cart#%", "Shop::Cart.empty?"])("%s has an address", async (symbol) => {
    await open(`#${symbol}`);
    expect(await page.textContent(".verdict")).toContain("Shop::Cart answers");
  });

  test("unknown ancestry is shown as unknown", async () => {
    await open("#Shop::Lost");
    expect(await texts(".unseen .station a")).toEqual(["Missing::Parent"]);
    expect(await page.isVisible(".unknown-ancestry")).toBe(true);
  });

  test("a module has its hosts, needs and variables", async () => {
    await open("#Shop::Priced");
    expect(await texts(".rows a.code, .names span")).toEqual(["Shop::Cart", "items", "@sum"]);
  });

  test("search works by keyboard", async () => {
    await open("");
    await page.keyboard.type("/cart");
    expect((await texts(".results .code"))[0]).toBe("Shop::Cart");
    await page.keyboard.type(" total");
    await page.keyboard.press("Enter");
    await heading().toBe("Shop::Cart#total");
  });

  test("names, paths and source stay text", async () => {
    await open("#Odd.");
    expect(await page.textContent("main")).toContain("<b>odd.rb");
    expect(await page.textContent("main")).toContain("<i>x");
    expect(await page.textContent("main")).toContain(MARKUP);
    await open("#<img src=x>");
    expect(await page.locator("img, main b, main i").count()).toBe(0);
  });

  test("it follows the colour scheme, and fits a narrow window", async () => {
    await page.setViewportSize({ width: 340, height: 700 });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    for (const address of ["", "#Shop::Cart#total", "#/patches", "#/findings"]) {
      await open(address);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340);
    }
    const light = await background();
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).not.toBe(light);
    await page.click(".theme");
    expect(await background()).toBe(light);
  });
});
