/** Suggestions that change how an object is called, and leave it what it is. */
import { codeAt, codeOf } from "../../analysis/code.js";
import { isPublic, mainDefinition, ownMethods } from "../../analysis/own-code.js";
import { underscore } from "../../base/words.js";
import type { Declaration, Method } from "../../graph/model.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy } from "../remedy.js";
import { doubt } from "./doubts.js";
import type { RemedyContext } from "./keyword-remedy.js";
import { exampleCall, isLocalName, shownParameters } from "./names.js";
import { remedyFrom } from "./outcome.js";
import { sketchDefinitions } from "./sketch.js";
import { moduleOf } from "./style.js";

/** For a module with only `def self.` methods: the same functions, in a style that lets it be included too. */
export function dualInterfaceRemedy(module: Declaration, { settings }: RemedyContext): Remedy {
  return remedyFrom(() => ({
    edits: [],
    doubts: [doubt("fatal", "which of its functions an including class should get is a matter of design")],
    suggest() {
      const draft = new Draft();
      const asPlainDef = (method: Method): string[] => {
        const code = codeOf(method);
        const { receiver, nameSpan } = code ?? {};
        if (receiver && nameSpan)
          draft.replace({ file: receiver.file, start: receiver.start, end: nameSpan.start }, "");
        return code ? [draft.print(code)] : [];
      };
      const functions = ownMethods(module, "singleton");
      const [shown, helpers] = [functions.filter(isPublic), functions.filter((method) => !isPublic(method))];
      const main = mainDefinition(module);
      const name = main ? textOf(main.place) : module.name;
      const code = moduleOf(name, shown.flatMap(asPlainDef), helpers.flatMap(asPlainDef), settings.moduleStyle);
      const call = exampleCall(module.name, shown[0]?.name ?? "call", shownParameters(shown[0] && codeOf(shown[0])));
      const keyword = code.includes("\n  extend self\n") ? "extend self" : "module_function";
      return {
        summary: `Use ${keyword}: ${call} still works, and so does include ${module.name}.`,
        code: `${code}\n\n${call}`,
        ...(module.constants.length > 0 && { caveat: "Its constants are not shown, and stay where they are." }),
      };
    },
  }));
}

/** For an object with one method: the same, with that method named `call`. */
export function callableRemedy(subject: Declaration, method: Method, _context?: RemedyContext): Remedy {
  return remedyFrom(() => ({
    edits: [],
    doubts: [doubt("fatal", `the code that is handed it calls ${method.name} on objects that cannot be told apart`)],
    suggest() {
      const draft = new Draft();
      for (const each of subject.methodHistory) {
        const code = each.side === method.side || method.how === "module_function" ? codeOf(each) : undefined;
        const named = code ? [code, ...code.inside("call").filter(({ isSelfCall }) => isSelfCall)] : [];
        for (const mention of named)
          if (mention.name === method.name && mention.form !== "shorthand") draft.replaceName(mention, "call");
      }
      const aliases = subject.methodHistory.flatMap(({ how, statement }) => (how === "alias" && statement) || []);
      for (const place of [...subject.macros.map((macro) => macro.place), ...aliases]) {
        for (const symbol of codeAt(place).arguments) {
          if (symbol.kind === "symbol" && symbol.name === method.name)
            draft.replace(symbol, textOf(symbol).replace(method.name, "call"));
        }
      }

      const variable = isLocalName(underscore(subject.shortName)) ? underscore(subject.shortName) : "callable";
      const initializer = subject.ownMethod("initialize", "instance");
      const isInstance = subject.kind === "class" && method.side === "instance";
      const object = isInstance
        ? exampleCall(subject.name, "new", shownParameters(initializer && codeOf(initializer)))
        : subject.name;
      const call = exampleCall(variable, "call", shownParameters(codeOf(method)));
      return {
        summary: `Rename ${method.name} to call, here and where it is called.`,
        code: `${sketchDefinitions(subject, draft)}\n\n${variable} = ${object}\n${call}`,
      };
    },
  }));
}
