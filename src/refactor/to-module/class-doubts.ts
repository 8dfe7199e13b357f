/** What may notice that a class has become a module. Unlike a rule, a fix has to mind the tests too. */

import { callsIn, type Message } from "../../analysis/callers.js";
import { hasParent } from "../../analysis/classes/body.js";
import { computedNamesOf, namesClass } from "../../analysis/classes/by-name.js";
import { type Code, codeAt, codeOf, programOf } from "../../analysis/code.js";
import { destinationOf } from "../../analysis/flow.js";
import { definitionAround } from "../../analysis/meaning.js";
import { memo } from "../../analysis/memo.js";
import { counts } from "../../analysis/own-code.js";
import { holds } from "../../analysis/places.js";
import { filesThatMayName, spansNaming } from "../../analysis/syntax-source.js";
import type { Declaration, Graph, Mixin, Place, SourceFile, Use } from "../../graph/model.js";
import { INERT_MIXINS } from "../../knowledge/classes.js";
import { CLASS_SEARCHES, CODE_TEMPLATE, DEFINITION_HOOKS, STRING_EVALUATORS } from "../../knowledge/modules.js";
import { HOOKS } from "../../knowledge/vocabulary.js";
import { Bodies, factoryOf } from "./body.js";
import { type Change, ClassForms, isOnlyOnClasses } from "./class-forms.js";
import { type Doubt, doubt } from "./doubts.js";
import { directCallAt, writtenMethods } from "./members.js";
import { isPrivateConstant } from "./names.js";

const UNIVERSAL = ["Kernel", "BasicObject"];

export function* classDoubts(change: Change): Generator<Doubt> {
  const { klass, plan } = change;
  const forms = new ClassForms(change);
  yield* definitionDoubts(change);
  for (const mixin of klass.mixins) yield* mixinDoubts(mixin, change);
  for (const body of new Bodies(klass).all()) yield* forms.inRoutine(body);
  for (const method of writtenMethods(klass, "singleton")) {
    const code = codeOf(method);
    if (code && !plan?.forwarders.includes(method)) yield* forms.inRoutine(code);
    if (method.how === "alias" && method.original?.owner !== klass) {
      yield doubt("possible", `${method.name} is an alias of a method that it inherits`, method.place);
    }
  }
  for (const use of klass.uses) yield* useDoubts(use, change, forms);
  yield* unlistedUseDoubts(change, forms);
  yield* ancestorDoubts(klass);
  yield* unseenUserDoubts(change);
}

function* definitionDoubts({ klass }: Change): Generator<Doubt> {
  const parent = hasParent(klass);
  if (parent) yield doubt("fatal", parent.message, parent.place);
  else if (klass.superclass && klass.superclass.name !== "Object") yield doubt("fatal", "it has a parent");
  for (const child of klass.subclasses) yield doubt("fatal", "it is subclassed", child.definitions[0]?.place);
  for (const place of klass.unknownMethods) yield doubt("possible", "it may have methods that cannot be named", place);
  if (klass.sharesLibraryName) yield doubt("likely", `Ruby or its standard library has a ${klass.name} too`);

  for (const definition of klass.definitions) {
    const { place, form } = definition;
    const factory = factoryOf(definition);
    const isKept = factory?.parent && !["dropped", "returned"].includes(destinationOf(factory.parent).kind);
    if (place.file.gem) yield doubt("fatal", "a gem opens it", place);
    else if (form === "factory" && !factory) yield doubt("fatal", "it is made by a call that has no twin", place);
    else if (isKept || factory?.child("block")?.listSpan) yield doubt("possible", "the class itself is stored", place);
  }
  for (const method of klass.methodHistory.filter((each) => each.how === "define_method" && !codeOf(each))) {
    yield doubt("possible", `${method.name} is made from a block that stands elsewhere`, method.place);
  }
  const aliases = klass.methodHistory.filter(({ how }) => how === "alias");
  for (const { place } of [...klass.mixins, ...klass.macros, ...aliases]) {
    if (!counts(klass, place)) yield doubt("possible", "a test changes it", place);
  }
}

/** The methods of a module that extends it are judged where they are called. */
function* mixinDoubts({ kind, side, module, place }: Mixin, { settings }: Change): Generator<Doubt> {
  if (INERT_MIXINS.has(module.name) || settings.inertMacros.includes(`${kind} ${module.name}`)) return;
  const isInSight = module.ancestors.every((each) => each.origin === "project" && each.unknownMethods.length === 0);
  const methods = module.ancestors.flatMap((ancestor) => ancestor.methods);
  const isPlain = isInSight && module.extends.length === 0 && !methods.some(({ name }) => HOOKS.has(name));
  if (side === "instance" && (!isPlain || methods.some((method) => method.side === "instance"))) {
    yield doubt("fatal", `it ${kind}s ${module.name}`, place);
  } else if (!isPlain || kind === "prepend") {
    yield doubt("possible", `it is extended with ${module.name}, which may need a class`, place);
  }
}

function* useDoubts(use: Use, { klass, plan }: Change, forms: ClassForms): Generator<Doubt> {
  const { kind, place, through, call } = use;
  if (kind === "unread") yield doubt("likely", "it is named in code that could not be parsed", place);
  else if (place.file.isPartial) yield doubt("possible", "a file that was parsed only in part mentions it", place);

  if (kind === "subclassed") yield doubt("fatal", "it is subclassed", place);
  else if (kind === "typed") yield doubt("possible", "it is used as a type", place);
  else if (kind === "subject") yield doubt("likely", "RSpec builds an instance of it as the subject", place);
  else if (kind === "aliased") yield doubt("possible", "it has a second name, which may stand for another", place);
  else if (kind === "named" || kind === "maybe-named" || place.file.kind !== "ruby") {
    const how = call && klass.ownMethod(call.name, "singleton")?.how;
    const isHarmless = (how && how !== "visibility") || namesClass(klass, use) === "no";
    if (!isHarmless || (kind === "new" && plan)) yield doubt("possible", "other code may reach it by name", place);
  } else if ((through === "constant" || through === "described_class") && kind !== "unread") {
    yield* forms.inValue(codeAt(place));
  }
}

/** The graph lists neither `"#{Name}"` nor `Name::LIMIT` among the uses. */
function* unlistedUseDoubts({ klass, graph }: Change, forms: ClassForms): Generator<Doubt> {
  const { shortName, ancestors, mixins } = klass;
  // Only a class finds a constant of a module that Object includes.
  const lends = (each: Declaration): boolean =>
    each !== klass &&
    each.name !== "Object" &&
    (each.definitions.length > 0 ? each.constants.length > 0 : !UNIVERSAL.includes(each.name)) &&
    !mixins.some(({ module }) => module === each);
  const clues = ancestors.some(lends) ? [`${shortName}}`, `${shortName}::`] : [`${shortName}}`];
  const files = filesThatMayName(graph, shortName).filter((file) => clues.some((clue) => file.includes(clue)));

  const spelled = files.flatMap((file) => spansNaming(file, shortName).map((span) => codeAt({ file, ...span })));
  for (const constant of new Set(spelled.filter(({ kind }) => kind === "constant"))) {
    const path = constant.name?.split("::") ?? [];
    const isIt = (names: string[]): boolean =>
      names.at(-1) === shortName && graph.resolve(names.join("::"), definitionAround(constant, graph)) === klass;
    if (constant.parent?.form === "interpolation" && isIt(path)) yield* forms.inValue(constant);
    else if (isIt(path.slice(0, -1)) && ancestors.some(lends)) yield* forms.inConstant(constant);
  }
}

/** What the project has given to Object or Class holds for every class, and for no module. */
function* ancestorDoubts(klass: Declaration): Generator<Doubt> {
  for (const { declaration, side } of klass.lookupLine("singleton")) {
    for (const method of declaration === klass ? [] : declaration.methodHistory) {
      const { name, place, symbol } = method;
      const isInForce = method.side === side && (!place?.file.gem || name.endsWith("_missing"));
      if (!isInForce || !isOnlyOnClasses(method, klass)) continue;
      const hidesModules = klass.findMethods(name, "singleton").some((each) => each.owner.name === "Module");
      if (DEFINITION_HOOKS.has(name) || hidesModules) {
        yield doubt("likely", `the ${name} hook ${symbol} serves every class, and no module`, place);
      }
    }
  }
  const shared = klass.superclass?.bodyVariables.find(({ name }) => name.startsWith("@@"));
  if (shared) yield doubt("possible", `only a class shares ${shared.name} with Object`, shared);
}

function* unseenUserDoubts({ klass, graph, settings }: Change): Generator<Doubt> {
  const isHidden = (each: Declaration): boolean =>
    each.namespace !== undefined && (isPrivateConstant(each) || isHidden(each.namespace));
  if (klass.definitions.some(({ place }) => settings.isPublicApi(place.file.path)) && !isHidden(klass)) {
    yield doubt("possible", "it is public in a gem, whose users are out of sight");
  }
  for (let namespace = klass.namespace; namespace && namespace.name !== "Object"; namespace = namespace.namespace) {
    for (const { place } of namespace.uses.filter(({ kind }) => kind === "searched")) {
      yield doubt("possible", `${namespace.name} is searched by computed name`, place);
    }
  }
  for (const place of computedNamesOf(klass, graph))
    yield doubt("possible", "its name fits one that is computed", place);
  for (const place of templatesNaming(klass, graph)) yield doubt("possible", "a generator's template names it", place);
  for (const call of searchesOfAllClasses(graph)) {
    if (call.name === "constants" && klass.name.includes("::")) continue;
    if (call.name === "nesting" && !klass.definitions.some(({ whole }) => holds(whole, call))) continue;
    yield doubt("remote", `${call.receiver?.name}.${call.name} may reach it, though it does not name it`, call);
  }
  for (const place of evaluatedStringsNaming(klass, graph))
    yield doubt("possible", "a string that may be run as code names it", place);
}

const searchesOfAllClasses = memo((graph: Graph): Code[] =>
  CLASS_SEARCHES.flatMap(({ receiver, name, argument }) => {
    const uses = graph.find(receiver)?.uses.filter((use) => use.call?.name === name && use.through === "constant");
    const fits = (call: Code): boolean => !argument || call.arguments.some((each) => each.name === argument);
    return (uses ?? []).flatMap((use) => directCallAt(use) ?? []).filter(fits);
  }),
);

const filesThatMayEvaluate = memo((graph: Graph): SourceFile[] => [
  ...new Set([...STRING_EVALUATORS, "ERB"].flatMap((name) => filesThatMayName(graph, name))),
]);

/** The strings of a file, if it runs one as code. */
const stringsNearEval = memo((file: SourceFile, graph: Graph): Code[] => {
  const evaluates = ({ call }: Message): boolean => call.arguments.some(({ kind }) => kind !== "block-argument");
  const runsOne =
    [...STRING_EVALUATORS].some((name) => callsIn(file, name).some(evaluates)) ||
    graph.find("ERB")?.uses.some(({ kind, place }) => kind === "new" && place.file === file);
  return runsOne ? programOf(file).everywhere("string") : [];
});

function evaluatedStringsNaming({ shortName }: Declaration, graph: Graph): Code[] {
  const names = (text: string): boolean => text.includes(shortName) && text.split(/\W/).includes(shortName);
  return filesThatMayEvaluate(graph)
    .filter((file) => file.includes(shortName))
    .flatMap((file) => stringsNearEval(file, graph))
    .filter(({ name = "", pieces = [name] }) => pieces.some(names));
}

const codeTemplates = memo((graph: Graph) =>
  graph.files.filter(({ kind, path }) => kind === "template" && CODE_TEMPLATE.test(path)),
);

/** What a generator writes out is code too, though no grammar can read it before its tags are filled in. */
function templatesNaming(klass: Declaration, graph: Graph): Place[] {
  const files = klass.isAnonymous ? [] : codeTemplates(graph).filter((file) => file.includes(klass.shortName));
  return files.flatMap((file) =>
    [...file.text.matchAll(new RegExp(String.raw`(?<![\w@$])(?:[A-Z]\w*::)*${klass.shortName}\b`, "g"))]
      // The modules around it are not known, so only a path that leads to another class rules this one out.
      .filter(([path]) => `::${klass.name}`.endsWith(`::${path}`) || (graph.resolve(path) ?? klass) === klass)
      .map(({ 0: path, index }) => ({ file, start: index, end: index + path.length })),
  );
}
