import { addressOf, type Subject, symbolOf } from "./address.js";
import { aside, type Content, el, longList, nodesOf, tag } from "./dom.js";
import type { Station } from "./project.js";

interface Choice {
  readonly name: string;
  readonly from: string;
  definitions: number;
}

/** Picking a method draws the page anew, and should not empty the box. */
let typed = { at: "", text: "" };

/** Every method along the line, nearest first. */
export function methodPicker(subject: Subject, line: readonly Station[]): Content {
  const choices = new Map<string, Choice>();
  for (const { module, side } of line) {
    for (const [name] of module.methods[side]) {
      const choice = choices.get(name) ?? { name, from: module.name, definitions: 0 };
      choice.definitions += 1;
      choices.set(name, choice);
    }
  }
  const draw = ({ name, from, definitions }: Choice): Content =>
    el(
      "a.choice",
      { href: addressOf(symbolOf({ ...subject, method: name })), "aria-current": String(name === subject.method) },
      el("span.code", {}, name),
      definitions > 1 && tag(`×${definitions}`, "super"),
      from !== subject.name && el("small", {}, from),
    );

  const box = el("input", {
    type: "search",
    placeholder: "Filter methods",
    "aria-label": "Filter methods",
  }) as HTMLInputElement;
  const list = el("div.choices", {});
  const refresh = (): void => {
    typed = { at: subject.name, text: box.value };
    const shown = [...choices.values()].filter(({ name }) => name.includes(box.value.trim()));
    list.replaceChildren(...nodesOf(shown.length > 0 ? longList(shown, draw) : aside("No method matches.")));
  };
  box.value = typed.at === subject.name ? typed.text : "";
  box.addEventListener("input", refresh);
  refresh();
  return [box, list];
}
