/** Modules that stand in a gem's namespace because the gem looks for add-ons there. Its source is absent. */
import type { Declaration, Definition, Evidence, Graph } from "mixlint/rule";
import { isInOwnFile } from "../reopening.js";
import { filesContaining, mentionsIn } from "../ruby-names.js";
import { textBefore, underscore } from "../source-text.js";

const REGISTERS = /^(?:register|plugin|extension|helpers|use$|add_|install)/;
const LOADS_BY_NAME = /\b(?:plugin|extension)[( ] *(?::\w+, *)*:$/;
const PATCH_FOLDER = /patch|override|_ext\b|initializers/;

/** What is written within an add-on is part of it. */
export function whyAddOn(innermost: Definition, graph: Graph): Evidence | undefined {
  const { place } = innermost;
  if (innermost.form !== "module") return undefined;
  for (let module: Declaration | undefined = innermost.declaration; module?.isOpaque; module = module.namespace) {
    const definition = module.definitions.find((found) => found.form === "module" && found.place.file === place.file);
    const reason = definition && module.namespace && (isHandedOver(definition) ?? isLoadedByName(definition, graph));
    if (reason) return reason;
  }
  return undefined;
}

function isHandedOver(definition: Definition): Evidence | undefined {
  const use = definition.declaration.uses.find(
    ({ kind, through, passedTo = "", place }) =>
      place.file === definition.place.file &&
      through === "constant" &&
      (kind === "mixed-in" || (kind === "escaped" && (isInOwnFile(definition) || REGISTERS.test(passedTo)))),
  );
  return use && { message: "its own file puts it to use, so it is a new module", place: use.place };
}

/** A gem's own plugins are loaded in the same way, so a path that speaks of patching overrules this. */
function isLoadedByName(definition: Definition, graph: Graph): Evidence | undefined {
  if (!isInOwnFile(definition) || PATCH_FOLDER.test(definition.place.file.path)) return undefined;
  const name = underscore(definition.declaration.shortName);
  const place = filesContaining(graph, `:${name}`)
    .flatMap((file) => mentionsIn(file, name))
    .find((mention) => LOADS_BY_NAME.test(textBefore(mention)));
  return place && { message: `it is the project's plugin ${name}`, place };
}
