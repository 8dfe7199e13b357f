/** Renames a method or an instance variable throughout one class or module. */

import { mentionsIn } from "../../analysis/callers.js";
import { type Code, codeAt } from "../../analysis/code.js";
import { mixedMethodsOf } from "../../analysis/hosts.js";
import { ownDefinitions } from "../../analysis/own-code.js";
import { holds } from "../../analysis/places.js";
import type { Declaration, Place } from "../../graph/model.js";
import { BY_NAME, CALLED_BY_RUBY, HELPER_METHOD } from "../../knowledge/mixins.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import { reopened } from "../sketch.js";

/** An attribute goes with its variable. The calls at `except` keep the old name. */
export function renameIn(
  draft: Draft,
  owner: Declaration,
  name: string,
  newName: string,
  except: readonly Place[] = [],
): void {
  const bare = (text: string): string => text.replace(/^@|=$/g, "");
  const [old, fresh] = [bare(name), bare(newName)];
  const isAttribute = owner.methods.some((method) => method.how === "attr" && bare(method.name) === old);
  const names = isAttribute ? [old, `${old}=`, `@${old}`] : [name];
  for (const body of ownDefinitions(owner).map(({ whole }) => codeAt(whole))) {
    const mentions = names.flatMap((each) => mentionsIn(body.file, each)).filter((each) => holds(body, each));
    const declared = body.everywhere("def", "variable").filter((code) => names.includes(code.name ?? ""));
    for (const code of [...declared, ...mentions.filter(meansOwnName)].filter((each) => !except.includes(each))) {
      const place = { ...(code.nameSpan ?? code), file: code.file };
      if (code.form === "shorthand") draft.replaceName(code, fresh);
      else draft.replace(place, textOf(place).replace(old, fresh));
    }
  }
}

/** In a method, a symbol is as likely to be a hash key. Templates go on using what `helper_method` names. */
function meansOwnName(mention: Code): boolean {
  if (mention.kind !== "symbol") return mention.isSelfCall;
  const { parent, role } = mention;
  if (role === "key" || parent?.name === HELPER_METHOD) return false;
  const method = mention.enclosing("def");
  return !method || method.receiver !== undefined || (parent?.isSelfCall === true && BY_NAME.test(parent.name ?? ""));
}

/** The statements of its bodies that the draft changes, each with the visibility that it has there. */
export function changedParts(owner: Declaration, draft: Draft): string {
  const parts = ownDefinitions(owner)
    .flatMap(({ whole }) => codeAt(whole).statements)
    .filter((statement) => draft.print(statement) !== new Draft().print(statement))
    .map((statement) => {
      const method = mixedMethodsOf(owner).find(
        (each) => each.statement.start === statement.start && each.place.file === statement.file,
      );
      const isHidden = method && method.visibility !== "public" && !CALLED_BY_RUBY.has(method.name);
      return (isHidden ? `${method.visibility} ` : "") + draft.print(statement);
    });
  return parts.length > 0 ? reopened(owner, ...parts) : "";
}
