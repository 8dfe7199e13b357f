/** Suggestions that change how an object is called, and leave it what it is. */
import { type Code, codeAt, codeOf } from "../../analysis/code.js";
import { isPublic, mainDefinition, ownMethods } from "../../analysis/own-code.js";
import type { Settings } from "../../analysis/settings.js";
import { underscore } from "../../base/words.js";
import type { Declaration, Method } from "../../graph/model.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { Bodies, printStatements } from "./body.js";
import type { RemedyContext } from "./keyword-remedy.js";
import { exampleCall, isLocalName, shownParameters } from "./names.js";
import { sketchDefinitions } from "./sketch.js";
import { moduleOf } from "./style.js";

/** For a module with only `def self.` methods: the same functions, in a style that lets it be included too. */
export function dualInterfaceRemedy(module: Declaration, { settings }: RemedyContext): Remedy {
  return {
    suggest: () => asMixinToo(module, settings),
    whyNoFix: () => ({ message: "which of its functions an including class should get is a matter of design" }),
  };
}

/** For an object with one method: the same, with that method named `call`. */
export function callableRemedy(subject: Declaration, method: Method): Remedy {
  return {
    suggest: () => asCallable(subject, method),
    whyNoFix: () => ({ message: `its callers cannot be told from those of any other ${method.name}` }),
  };
}

function asMixinToo(module: Declaration, { moduleStyle }: Settings): Suggestion {
  const draft = new Draft();
  const methods = ownMethods(module, "singleton");
  const functions = methods.flatMap((method) => (isPublic(method) && codeOf(method)) || []);
  const helpers = methods.flatMap((method) => (!isPublic(method) && codeOf(method)) || []);
  for (const { file, receiver, nameSpan } of [...functions, ...helpers]) {
    if (receiver && nameSpan) draft.replace({ file, start: receiver.start, end: nameSpan.start }, "");
  }

  // A constant may be worked out by a function above it.
  const constants = new Bodies(module).all().flatMap((body) => body.statements.filter(({ kind }) => kind === "assign"));
  const isLate = ({ file, start }: Code): boolean => functions.some((code) => code.file === file && code.end < start);
  const parts = {
    functions: functions.map((code) => draft.print(code)),
    helpers: helpers.map((code) => draft.print(code)),
    above: printStatements(
      draft,
      constants.filter((code) => !isLate(code)),
    ),
    below: printStatements(draft, constants.filter(isLate)),
  };
  const main = mainDefinition(module);
  const code = moduleOf(main ? textOf(main.place) : module.name, parts, moduleStyle);
  const call = exampleCall(module.name, functions[0]?.name ?? "call", shownParameters(functions[0]));
  const keyword = code.includes("\n  extend self\n") ? "extend self" : "module_function";
  return {
    summary: `Use ${keyword}: ${call} still works, and so does include ${module.name}.`,
    code: `${code}\n\n${call}`,
  };
}

function asCallable(subject: Declaration, method: Method): Suggestion {
  const draft = new Draft();
  const { methodHistory, macros, shortName } = subject;
  const routines = methodHistory
    .filter(({ side }) => side === method.side || method.how === "module_function")
    .flatMap((each) => codeOf(each) ?? []);
  const mentions = routines.flatMap((code) => [code, ...code.inside("call").filter(({ isSelfCall }) => isSelfCall)]);
  for (const mention of mentions.filter(({ name }) => name === method.name)) draft.replaceName(mention, "call");

  const aliases = methodHistory.flatMap(({ how, statement }) => (how === "alias" && statement) || []);
  const symbols = [...macros.map(({ place }) => place), ...aliases].flatMap((place) => codeAt(place).arguments);
  for (const symbol of symbols.filter(({ kind, name }) => kind === "symbol" && name === method.name)) {
    draft.replace(symbol, textOf(symbol).replace(method.name, "call"));
  }

  const variable = isLocalName(underscore(shortName)) ? underscore(shortName) : "callable";
  const initializer = subject.ownMethod("initialize", "instance");
  const isInstance = subject.kind === "class" && method.side === "instance";
  const built = exampleCall(subject.name, "new", shownParameters(initializer && codeOf(initializer)));
  const call = exampleCall(variable, "call", shownParameters(codeOf(method)));
  return {
    summary: `Rename ${method.name} to call, here and where it is called.`,
    code: `${sketchDefinitions(subject, draft)}\n\n${variable} = ${isInstance ? built : subject.name}\n${call}`,
  };
}
