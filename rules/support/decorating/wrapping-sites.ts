/** What the code that builds a wrapper shows: that a mix-in would be lost there. */
import type { Evidence } from "mixlint/rule";
import { ownUses } from "../own-code.js";
import type { Forwarding } from "./forwarding.js";
import { methodAround, type Wrapper, wrappingsOf } from "./wrappings.js";

const STORED = /\bcache\.(?:fetch|write)\b|\bMarshal\.dump\b|\bYAML\.dump\b|\.to_yaml\b|\.(?:perform|deliver)_later\b/;
const ENCODED = /\bjson:|\.(?:to|as)_json\b|\bJSON\.(?:generate|dump)\b/;

export function whyNotAtItsSites(wrapper: Wrapper, forwarding: Forwarding): Evidence | undefined {
  return stacked(wrapper) ?? serialised(wrapper, forwarding);
}

function stacked(wrapper: Wrapper): Evidence | undefined {
  const own = new RegExp(`\\b${wrapper.klass.shortName.replace(/\W/g, "\\$&")}\\.new\\b`);
  const twice = wrappingsOf(wrapper).find(({ object }) => own.test(object));
  return (
    twice && { message: "it is put around an object twice, and a module is mixed in only once", place: twice.place }
  );
}

/** A delegator leaves encoding to its target. Any other wrapper is encoded by its own variables. */
function serialised({ klass }: Wrapper, { kind }: Forwarding): Evidence | undefined {
  const use = ownUses(klass).find((found) => {
    const code = found.kind === "new" && found.inMethod !== undefined ? methodAround(found.place).join("") : "";
    return STORED.test(code) || (kind !== "delegator" && ENCODED.test(code));
  });
  return use && { message: "it is built where objects are serialised, which may drop a mix-in", place: use.place };
}
