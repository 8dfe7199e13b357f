/** The forms in which a class can be used without showing that it is one. Every other form is a doubt. */

import { messageOf } from "../../analysis/callers.js";
import { type Code, codeOf } from "../../analysis/code.js";
import { type Destination, destinationOf, destinationsOf } from "../../analysis/flow.js";
import { isPublic } from "../../analysis/own-code.js";
import { holds } from "../../analysis/places.js";
import type { Settings } from "../../analysis/settings.js";
import type { Declaration, Graph, Method } from "../../graph/model.js";
import { DEFINING_CALLS, ITERATING_CALLS } from "../../knowledge/calls.js";
import { CLASS_ONLY_METHODS, METHOD_NAMING_CALLS } from "../../knowledge/classes.js";
import {
  DECLARING_CALLS,
  GIVES_THE_NAME,
  GLOBAL_FUNCTIONS,
  PRINTING_CALLS,
  RETURNS_THE_MODULE,
  SAME_ON_A_MODULE,
  SORBET,
} from "../../knowledge/modules.js";
import {
  DESCRIBED_CLASS,
  GROUP_DESCRIPTIONS,
  IMPLICIT_SUBJECT,
  STUBBING_CALLS,
  SUBJECT,
} from "../../knowledge/specs.js";
import { DESCRIBES } from "../../knowledge/vocabulary.js";
import { type Doubt, doubt, preventsFix } from "./doubts.js";
import { reachesPrivate } from "./members.js";
import type { Plan } from "./plan.js";
import { definesSubject, describesClass, groupsAround, helperNames, mentionsFor, stubbedNames } from "./specs.js";

/** A class that is to become a module. With a `plan`, its instance methods become functions too. */
export interface Change {
  readonly klass: Declaration;
  readonly graph: Graph;
  readonly settings: Settings;
  readonly plan?: Plan;
}

export class ClassForms {
  private readonly visited = new Set<Code>();

  constructor(private readonly change: Change) {}

  /** For a body or a method whose self is the class. */
  *inRoutine(routine: Code): Generator<Doubt> {
    if (!this.visit(routine)) return;
    for (const code of routine.inside("self", "call", "super")) {
      if (belongsElsewhere(code, routine)) continue;
      if (code.kind === "super") yield this.superDoubt(code, routine);
      else if (code.kind === "call" && !code.receiver) yield* this.inCall(code);
      else if (code.kind === "self" && code.parent?.kind !== "def" && code.parent?.kind !== "singleton-class") {
        yield* routine.kind === "singleton-class" ? [escapes(code)] : this.inValue(code);
      }
    }
  }

  /** For an expression whose value is the class. */
  *inValue(code: Code): Generator<Doubt> {
    if (!this.visit(code)) return;
    const destination = destinationOf(code);
    const { kind, by, value } = destination;
    if (kind === "called") yield* this.inCall(by);
    else if (kind === "passed") yield* this.inArgument(destination);
    else if (kind === "printed") yield* nameDoubts(code);
    else if (kind === "returned") yield* this.inHelper(by, code);
    else if (value.role === "pattern") yield doubt("likely", "objects are tested against it", code);
    else if (value.role === "scope") yield* this.inConstant(by);
    else if (!(kind === "dropped" && code.kind !== "self") && !(kind === "tested" && by.kind !== "case")) {
      yield escapes(code);
    }
  }

  *inConstant(constant: Code): Generator<Doubt> {
    const name = constant.name?.split("::").at(-1) ?? "";
    if (this.change.klass.constants.includes(name)) return;
    yield doubt("likely", `it finds ${name} through its ancestors, which a module does not have`, constant);
  }

  private visit(code: Code): boolean {
    return !this.visited.has(code) && this.visited.add(code).has(code);
  }

  private *inCall(call: Code): Generator<Doubt> {
    const { klass, plan, settings } = this.change;
    if (plan?.members.builds.some(({ made }) => made === call)) return;
    const isAnswered = (name = ""): boolean => klass.findMethods(name, "singleton")[0]?.owner === klass;
    const { name, arguments: values } = isAnswered(call.name) ? call : messageOf(call);
    if (name === undefined) return yield doubt("possible", `${call.name} is given a computed name`, call);

    const inBody = call.isSelfCall && call.enclosing("def") === undefined;
    const target = klass.findMethods(name, "singleton").find(({ how }) => how !== "visibility");
    if (target?.owner === klass) {
      const isRefused = !isPublic(klass.ownMethod(name, "singleton") ?? target) && !reachesPrivate(call);
      if (isRefused) yield doubt("remote", `the error for the private ${name} would name a module`, call);
    } else if (plan?.functionNamed(name) && !plan.renamed.has(name)) {
      yield doubt("likely", `a module has a ${name} of its own, so this call would reach the function`, call);
    } else if (CLASS_ONLY_METHODS.has(name) || (target && isOnlyOnClasses(target, klass))) {
      yield doubt(
        "fatal",
        name === "new" ? "it is instantiated" : `it is asked for ${name}, which only a class has`,
        call,
      );
    } else if (inBody && (DECLARING_CALLS.has(name) || settings.inertMacros.includes(name))) {
      return;
    } else if (target?.place && !target.place.file.gem) {
      yield* this.inBorrowed(target, call);
    } else if (STUBBING_CALLS.has(name) || name === "respond_to?") {
      yield* this.inStub(values[0]?.literalText, call);
    } else if (name === "method" && call.parent?.kind === "block-argument" && isAnswered(values[0]?.literalText)) {
      return;
    } else if (GIVES_THE_NAME.has(name)) yield* nameDoubts(call);
    else if (RETURNS_THE_MODULE.has(name)) yield* this.inValue(call);
    else if (!SAME_ON_A_MODULE.has(name) && !GLOBAL_FUNCTIONS.has(name) && (target || !isAnswered("method_missing"))) {
      const message = `${name} is called on it, and may answer otherwise for a module`;
      yield doubt(target || !isInForeignBlock(call) ? "possible" : "remote", message, call);
    }
  }

  /** A method of the project's that it gets from a mix-in, or that every object has. */
  private *inBorrowed(method: Method, call: Code): Generator<Doubt> {
    const code = codeOf(method);
    const [found] = code ? this.inRoutine(code) : [];
    if (found || (!code && method.how !== "attr")) {
      yield doubt(found?.weight ?? "possible", `${method.symbol} would run on a module, and may notice`, call);
    }
  }

  private *inArgument({ by, value }: Destination): Generator<Doubt> {
    const { name = "" } = by;
    const stubbed = stubbedNames(by);
    const isOwn = (each: Code): boolean => this.isUntouched(each.literalText) || each.kind === "pair";
    if (stubbed) for (const each of stubbed) yield* this.inStub(each, by);
    else if (DESCRIBES.has(name) && by.arguments[0] === value) yield* this.inGroup(by);
    else if (!(PRINTING_CALLS.has(name) && by.isSelfCall) && !(name === "delegate" && by.arguments.every(isOwn))) {
      yield doubt("possible", `the class itself is passed to ${name}`, value);
    }
  }

  /** A class method that stays what it is, and that no function takes the place of. */
  private isUntouched(name: string | undefined): boolean {
    const { klass, plan } = this.change;
    const how = klass.ownMethod(name ?? "", "singleton")?.how;
    return how !== undefined && how !== "visibility" && !plan?.functionNamed(name);
  }

  private *inStub(name: string | undefined, place: Code): Generator<Doubt> {
    const { plan } = this.change;
    if (this.isUntouched(name) || (!plan && GLOBAL_FUNCTIONS.has(name ?? ""))) return;
    if (place.name === "respond_to?") yield doubt("possible", "it is asked what it responds to", place);
    else if (name === undefined) yield doubt("possible", "a test stubs a method that cannot be named", place);
    else if (CLASS_ONLY_METHODS.has(name)) yield doubt("likely", `a test stubs ${name}`, place);
    else yield doubt("possible", `a test stubs ${name}, which would then catch the calls on instances too`, place);
  }

  /** Helpers and shared groups reach what a group describes, though they stand outside it. */
  private *inGroup(group: Code): Generator<Doubt> {
    const { graph, klass } = this.change;
    const isResolved = (code: Code): boolean =>
      klass.uses.some(({ place }) => place.file === code.file && place.start === code.start && place.end === code.end);
    const isForAnother = (code: Code): boolean =>
      groupsAround(code).some((each) => each !== group && holds(group, each) && describesClass(each));
    for (const code of mentionsFor(group, DESCRIBED_CLASS, graph)) {
      if (isResolved(code) || isForAnother(code)) continue;
      const [found] = code.kind === "call" ? this.inValue(code) : [escapes(code)];
      const message = "a helper or a shared group reaches it as described_class";
      if (found) yield holds(group, code) && !preventsFix(found) ? found : doubt("likely", message, code);
    }
    for (const name of GROUP_DESCRIPTIONS) {
      const code = mentionsFor(group, name, graph).find((each) => each.receiver && each.arguments.length === 0);
      if (code) yield doubt("remote", `a helper may reach it through its group's ${name}`, code);
    }
    for (const name of definesSubject(group) ? [] : [SUBJECT, ...IMPLICIT_SUBJECT]) {
      const code = mentionsFor(group, name, graph).find(
        (each) => each.isSelfCall && !isAttribute(each) && !groupsAround(each).includes(group),
      );
      if (code) yield doubt("likely", "RSpec builds an instance of it as the subject", code);
    }
  }

  /** `let(:money) { Money }` only gives the class another name within a spec. */
  private *inHelper(block: Code, value: Code): Generator<Doubt> {
    const [names, [group]] = [helperNames(block), groupsAround(block)];
    if (!names || !group) return yield escapes(value);
    const mentions = (name: string): Code[] => mentionsFor(group, name, this.change.graph).filter((m) => m.isSelfCall);
    const unnamed = [
      ...(names.includes(SUBJECT) ? [...IMPLICIT_SUBJECT].flatMap(mentions) : []),
      ...group.inside("super"),
    ];
    const sent = names.flatMap((name) => mentionsFor(group, name, this.change.graph)).filter(isSentName);
    for (const code of [...unnamed, ...sent]) yield escapes(code);
    for (const code of names.flatMap(mentions)) {
      for (const { message, place } of this.inValue(code)) {
        yield doubt("likely", `the class itself is stored as ${code.name}, and ${message}`, place);
      }
    }
  }

  private superDoubt(code: Code, routine: Code): Doubt {
    const { klass } = this.change;
    const { name = "it" } = routine;
    const next = klass.findMethods(name, "singleton").find(({ owner }) => owner !== klass);
    return doubt(next && isOnlyOnClasses(next, klass) ? "fatal" : "possible", `${name} calls super`, code);
  }
}

/** `subject "Hello"` sets an attribute, as in a factory. */
function isAttribute({ name, arguments: values }: Code): boolean {
  return name === SUBJECT && values.length > 0;
}

function isSentName({ parent, literalText }: Code): boolean {
  return parent?.kind === "call" && literalText !== undefined && METHOD_NAMING_CALLS.has(parent.name ?? "");
}

function escapes(code: Code): Doubt {
  return doubt("possible", "the class itself is stored or returned", code);
}

/** A name that is not just printed or compared may be turned back into the class, and sent `new`. */
function* nameDoubts(name: Code): Generator<Doubt> {
  for (const { kind, by } of destinationsOf(name)) {
    const isProse = by.pieces?.some((piece) => /[^\w:]/.test(piece));
    const isShown = PRINTING_CALLS.has(by.name ?? "") || by.name === "==";
    if (kind === "printed" && !isProse) yield* nameDoubts(by);
    else if (!isShown && !["printed", "dropped", "tested"].includes(kind)) {
      yield doubt("remote", "its name is handed on", name);
    }
  }
}

/** It comes from Class or from a parent's singleton class, neither of which is in a module's line. */
export function isOnlyOnClasses({ owner, side }: Method, klass: Declaration): boolean {
  const line = klass.lookupLine("singleton");
  const indexOf = (name: string, of: string): number =>
    line.findIndex((step) => step.declaration.name === name && step.side === of);
  const index = indexOf(owner.name, side);
  const isOwn = owner === klass || klass.extends.includes(owner);
  return !isOwn && index >= 0 && index < indexOf("Module", "instance");
}

/** In a `sig`, or in a block that is an instance method, which is judged as one. */
export function belongsElsewhere(code: Code, routine: Code): boolean {
  const block = code.enclosing("block", "def");
  if (block?.kind !== "block" || block === routine || block.start < routine.start) return false;
  const name = block.parent?.isSelfCall ? block.parent.name : undefined;
  return (
    name === SORBET.signature ||
    (DEFINING_CALLS.has(name ?? "") && routine.kind !== "def") ||
    belongsElsewhere(block, routine)
  );
}

/** In a block that may be run with another self. */
export function isInForeignBlock(code: Code): boolean {
  const block = code.enclosing("block", "def");
  if (block?.kind !== "block") return false;
  const isPlain = block.name === "->" || ITERATING_CALLS.has(block.parent?.name ?? "");
  return !isPlain || isInForeignBlock(block);
}
