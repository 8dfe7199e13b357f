/** The map's frame. The address alone decides what it shows, so links and the back button work. */
import { subjectOf } from "./address.js";
import { aside, type Content, el, nodesOf } from "./dom.js";
import { findingsPage } from "./findings.js";
import { modulePage } from "./module.js";
import { overview } from "./overview.js";
import { patchesPage } from "./patches.js";
import { data, moduleNamed } from "./project.js";
import { searchBox } from "./search.js";

const PAGES: Record<string, [title: string, draw: (filter: URLSearchParams) => Content]> = {
  "/": ["Overview", overview],
  "/patches": ["Patches", patchesPage],
  "/findings": ["Findings", findingsPage],
};

const tabs = Object.entries(PAGES).map(([path, [title]]) => el("a", { href: `#${path}` }, title));
const main = el("main", {});
let shownName = "";

function route(address: string): { title: string; content: Content } {
  const [path = "", query] = address.split("?");
  const page = path.startsWith("/") ? PAGES[path] : undefined;
  if (page) return { title: page[0], content: page[1](new URLSearchParams(query)) };

  const symbol = decoded(address);
  const subject = subjectOf(symbol);
  const module = moduleNamed(subject.name);
  if (module) return { title: symbol, content: modulePage(module, subject) };
  return {
    title: "Not found",
    content: [el("h1.code", {}, symbol), aside("The map has nothing of that name. Press / to search.")],
  };
}

/** An address that was typed may hold a bare `%`, which is also a method's name. */
function decoded(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

function show(): void {
  const address = location.hash.slice(1) || "/";
  const { title, content } = route(address);
  const { name } = subjectOf(address);
  const picked = name === shownName ? main.querySelector(".choices")?.scrollTop : undefined;
  shownName = name;
  document.title = `${title} · ${data.project}`;
  for (const tab of tabs) tab.setAttribute("aria-current", String(tab.textContent === title));
  main.replaceChildren(...nodesOf(content));
  main.querySelector(".choices")?.scrollTo(0, picked ?? 0);
  scrollTo(0, 0);
}

function themeSwitch(): HTMLElement {
  const button = el("button.theme", { type: "button", "aria-label": "Switch between light and dark" }, "◐");
  const { dataset } = document.documentElement;
  button.addEventListener("click", () => {
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
  });
  return button;
}

const brand = el("a.brand", { href: "#/" }, "mixlint ", el("span", {}, "map"));
document.body.append(
  el("header", {}, brand, el("nav", { "aria-label": "Pages" }, tabs), searchBox(), themeSwitch()),
  main,
);
addEventListener("hashchange", show);
show();
