export type Content = Node | string | number | false | undefined | readonly Content[];

/** `el("a.name", { href }, "text")`. A string only ever becomes text, so no name or source can become markup. */
export function el(
  selector: string,
  attributes: Record<string, string | undefined>,
  ...content: Content[]
): HTMLElement {
  const [tag = "div", ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) element.setAttribute(name, value);
  element.append(...nodesOf(content));
  return element;
}

export function nodesOf(content: Content): (Node | string)[] {
  if (content === false || content === undefined) return [];
  if (content instanceof Node) return [content];
  return typeof content === "object" ? content.flatMap(nodesOf) : [String(content)];
}

export function panel(title: string, ...content: Content[]): HTMLElement {
  return el("section.panel", {}, el("h2", {}, title), content);
}

export function tag(text: string, tone = ""): HTMLElement {
  return el(`span.tag.${tone}`, {}, text);
}

export function countedTab(label: string, count: number, href: string, isCurrent: boolean): HTMLElement {
  return el("a", { href, "aria-current": String(isCurrent) }, label, el("small", {}, count));
}

export function aside(text: string): HTMLElement {
  return el("p.aside", {}, text);
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/** Draws the first items, and the next ones on request, so that a long list opens at once. */
export function longList<Item>(items: readonly Item[], draw: (item: Item) => Content, step = 50): HTMLElement {
  const list = el("ul.rows", {});
  const more = el("button.more", { type: "button" });
  const extend = (): void => {
    const from = list.children.length;
    list.append(...items.slice(from, from + step).map((item) => el("li", {}, draw(item))));
    more.textContent = `Show more (${(items.length - list.children.length).toLocaleString("en")} left)`;
    more.hidden = list.children.length === items.length;
  };
  more.addEventListener("click", extend);
  extend();
  return el("div", {}, list, more);
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}
