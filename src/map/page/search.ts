/** The search box: classes and methods by name, all by keyboard. */
import { addressOf, symbolOf } from "./address.js";
import { el, tag } from "./dom.js";
import { data } from "./project.js";

const SHOWN = 12;

interface Entry {
  readonly symbol: string;
  readonly key: string;
  readonly kind: string;
  /** Lower comes first: a class before a method, and the project's own before its tests' and others'. */
  readonly rank: number;
}

let entries: Entry[] | undefined;

function allEntries(): Entry[] {
  const entry = (symbol: string, kind: string, rank: number): Entry => ({
    symbol,
    key: symbol.toLowerCase(),
    kind,
    rank,
  });
  return data.modules
    .filter(({ isAnonymous }) => !isAnonymous)
    .flatMap(({ name, kind, methods, isTest, isMapped }) => {
      const rank = isMapped && !isTest ? 0 : 2;
      return [
        entry(name, kind, rank),
        ...(["instance", "singleton"] as const).flatMap((side) =>
          methods[side].map(([method]) => entry(symbolOf({ name, side, method }), "method", rank + 1)),
        ),
      ];
    });
}

/** Those that hold every word. One that ends with the last word as a whole name comes first. */
function matches(query: string): Entry[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const last = words.at(-1);
  if (!last) return [];
  entries ??= allEntries();
  const isExact = ({ key }: Entry): boolean =>
    key.endsWith(last) && /^[:#.]?$/.test(key.charAt(key.length - last.length - 1));
  return entries
    .filter(({ key }) => words.every((word) => key.includes(word)))
    .map((entry) => ({ entry, score: (isExact(entry) ? 0 : 10_000) + entry.rank * 1000 + entry.key.length }))
    .sort((a, b) => a.score - b.score)
    .slice(0, SHOWN)
    .map(({ entry }) => entry);
}

export function searchBox(): HTMLElement {
  const label = "Search classes and methods";
  const box = el("input", {
    type: "search",
    role: "combobox",
    placeholder: `${label}  /`,
    autocomplete: "off",
    "aria-label": label,
    "aria-controls": "results",
  }) as HTMLInputElement;
  const list = el("div.results", { id: "results", role: "listbox" });
  let found: Entry[] = [];
  let active = 0;

  const draw = (): void => {
    const options = found.map(({ symbol, kind }, index) => {
      const attributes = {
        id: `result-${index}`,
        role: "option",
        tabindex: "-1",
        "aria-selected": String(index === active),
      };
      return el("a", { ...attributes, href: addressOf(symbol) }, el("span.code", {}, symbol), tag(kind));
    });
    list.replaceChildren(...(options.length > 0 ? options : [el("p.aside", {}, "Nothing has that name.")]));
    list.hidden = box.value.trim() === "";
    box.setAttribute("aria-expanded", String(!list.hidden));
    box.setAttribute("aria-activedescendant", options[active]?.id ?? "");
  };
  const refresh = (): void => {
    [found, active] = [matches(box.value), 0];
    draw();
  };
  const close = (): void => {
    box.value = "";
    box.blur();
    refresh();
  };

  box.addEventListener("input", refresh);
  box.addEventListener("keydown", (event) => {
    const chosen = found[active];
    if (event.key === "Enter" && chosen) location.hash = addressOf(chosen.symbol);
    if (event.key === "Escape" || (event.key === "Enter" && chosen)) return close();
    if (!chosen || (event.key !== "ArrowDown" && event.key !== "ArrowUp")) return;
    event.preventDefault();
    active = (active + (event.key === "ArrowDown" ? 1 : found.length - 1)) % found.length;
    draw();
  });
  document.addEventListener("click", ({ target }) => target !== box && close());
  document.addEventListener("keydown", (event) => {
    const isShortcut = event.key === "k" && (event.ctrlKey || event.metaKey);
    if (!isShortcut && (event.key !== "/" || event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    box.focus();
  });
  draw();
  return el("div.search", { role: "search" }, box, list);
}
