/** Cuts a decorator's `initialize` in two, at the statement that gives it its target. */
import type { Evidence, Span } from "mixlint/rule";
import { isLocalName } from "../example-call.js";
import { namePattern } from "../ruby-names.js";
import { contains, placeIn, textIn } from "../source-text.js";
import { isInProject, isOnSelf, type WrittenMethod } from "../written-method.js";
import type { Forwarding } from "./forwarding.js";
import { helpersOf } from "./instance-free.js";
import type { Wrapper } from "./wrappings.js";

export interface Plan {
  /** What runs before there is an object. With a `local`, it is the value of a variable that the local stands in for. */
  readonly before: { readonly span: Span; readonly local?: string }[];
  /** The code that gives the object, unless that is the handed parameter or the first of those passed on. */
  object?: Span;
  /** What runs on the extended object. */
  readonly after: Span[];
  /** The locals that hold variables until there is an object, by variable. */
  readonly standIns: Map<string, string>;
  /** The instance methods that are called before there is an object. */
  readonly helpers: Set<WrittenMethod>;
  /** Why the translation would not do what `initialize` did. */
  obstacle?: Evidence;
}

/** A statement that sets the target, or calls the parent's `initialize`. */
interface Binding {
  readonly statement: Span;
  readonly value?: Span;
  readonly isDelegation: boolean;
}

const LITERAL = /^(?:nil|true|false|\d+|\[\]|\{\}|:\w+)$/;

export function planInitializer(wrapper: Wrapper, initializer: WrittenMethod, forwarding: Forwarding): Plan {
  const { klass, handed } = wrapper;
  const { file } = initializer.statement;
  const statements = initializer.body?.statements ?? [];
  const bindings = statements.flatMap((statement) => bindingIn(statement, initializer, wrapper.names) ?? []);
  const binding = mainBinding(bindings, forwarding, initializer);
  const isBinding = (span: Span): boolean => bindings.some(({ statement }) => statement === span);

  const plan: Plan = { before: [], after: [], standIns: new Map(), helpers: new Set() };
  const giveUp = (obstacle: Evidence): Plan => ({
    before: [],
    after: statements.filter((span) => !isBinding(span)),
    standIns: new Map(),
    helpers: new Set(),
    obstacle,
  });
  const runsEarly = (span: Span): boolean => {
    const helpers = helpersOf(klass, initializer, span, plan.standIns);
    for (const helper of helpers ?? []) plan.helpers.add(helper);
    return helpers !== undefined;
  };
  const needsInstance = (span: Span): Plan =>
    giveUp({ message: "its initialize needs the wrapper before it has a target", place: placeIn(file, span) });

  const obstacle =
    irregularity(initializer, bindings) ?? (binding || handed ? undefined : buriedTarget(initializer, wrapper.names));
  if (obstacle) return giveUp(obstacle);

  const cut = binding ? statements.indexOf(binding.statement) : 0;
  const earlier = statements.slice(0, cut);
  const isHanded = handed !== undefined && isAsHanded(handed.name, binding, initializer);
  for (const span of earlier) {
    if (isHanded) {
      // The object is there from the start, so only the opening checks have to come before it is changed.
      if (isBinding(span)) continue;
      if (plan.after.length === 0 && runsEarly(span)) plan.before.push({ span });
      else plan.after.push(span);
    } else if (runsEarly(span)) {
      plan.before.push({ span });
    } else {
      const assignment = assignmentIn(span, initializer);
      if (assignment && canWait(assignment, initializer, binding)) plan.after.push(span);
      else if (assignment && runsEarly(assignment.value)) standIn(plan, assignment, initializer);
      else if (assignment || !isBinding(span)) return needsInstance(span);
    }
  }
  if (!isHanded && binding?.value) {
    if (!runsEarly(binding.value)) return needsInstance(binding.value);
    plan.object = binding.value;
  }
  plan.after.push(...statements.slice(cut).filter((span) => !isBinding(span)));
  return plan;
}

/** A parent that only holds the target can be left out. One that sets up more cannot. */
export function inheritedSetUp({ klass, initializer }: Wrapper): Evidence | undefined {
  if (initializer?.body?.supers.length === 0) return undefined;
  const inherited = klass.findMethods("initialize", "instance").find(({ owner }) => owner !== klass);
  if (!isInProject(inherited) || (inherited.body?.statements.length ?? 0) < 2) return undefined;
  return { message: `it is set up by ${inherited.owner.name}, and extend runs no initialize`, place: inherited.place };
}

function bindingIn(statement: Span, initializer: WrittenMethod, names: ReadonlySet<string>): Binding | undefined {
  const { supers = [], calls = [] } = initializer.body ?? {};
  const { file } = initializer.statement;
  const setters = calls.filter((call) => call.name === "__setobj__" && isOnSelf(call));
  const delegation = [...supers, ...setters].find((call) => contains(call, statement));
  if (delegation) {
    const list = delegation.argumentList;
    const isBracketed = list !== undefined && list.start > 0 && !/\s/.test(file.text.charAt(list.start - 1));
    return {
      statement,
      value: isBracketed ? { start: list.start + 1, end: list.end - 1 } : list,
      isDelegation: true,
    };
  }

  const assignment = assignmentIn(statement, initializer);
  if (assignment && names.has(assignment.variable)) return { statement, value: assignment.value, isDelegation: false };
  const writer = calls.find(
    (call) => isOnSelf(call) && call.start === statement.start && call.assigned?.end === statement.end,
  );
  const name = writer?.name.slice(0, -1) ?? "";
  const isTarget = names.has(name) || names.has(`@${name}`);
  return isTarget ? { statement, value: writer?.assigned, isDelegation: false } : undefined;
}

function mainBinding(bindings: readonly Binding[], { kind }: Forwarding, method: WrittenMethod): Binding | undefined {
  const given = bindings.filter(
    ({ value }) => !value || !/^\s*(?:nil)?\s*$/.test(textIn(method.statement.file, value)),
  );
  return given.findLast(({ isDelegation }) => isDelegation === (kind === "delegator")) ?? given.at(-1);
}

interface Assignment {
  readonly variable: string;
  readonly value: Span;
}

/** A statement that is `@name = value` and no more. */
function assignmentIn(statement: Span, { body, place }: WrittenMethod): Assignment | undefined {
  const use = body?.variables.find(({ start, write }) => start === statement.start && write === "assign");
  const isPlain = /^@\w+\s*=/.test(textIn(place.file, statement));
  return isPlain && use?.value?.end === statement.end ? { variable: use.name, value: use.value } : undefined;
}

function irregularity({ body, place }: WrittenMethod, bindings: readonly Binding[]): Evidence | undefined {
  const { file } = place;
  const branching = [...(body?.supers ?? []), ...(body?.calls.filter(({ name }) => name === "__setobj__") ?? [])].find(
    (call) => !bindings.some(({ statement }) => contains(statement, call)),
  );
  if (branching) return { message: "its target is set under a condition", place: placeIn(file, branching) };

  const jump = body?.statements.find((span) =>
    /^(?:rescue|ensure)\b|(?:^|\bthen|\bor|\band|[;{])\s*return\b/m.test(textIn(file, span)),
  );
  const span = jump ?? body?.heredocs?.[0];
  return (
    span && { message: "its initialize cannot be cut in two where it gets its target", place: placeIn(file, span) }
  );
}

/** It is set by no statement of its own, as under an `if`. One that comes later, through a writer, is no obstacle. */
function buriedTarget({ body, place }: WrittenMethod, names: ReadonlySet<string>): Evidence | undefined {
  const write = body?.variables.find(
    ({ name, write, value }) => write && names.has(name) && (!value || textIn(place.file, value) !== "nil"),
  );
  return write && { message: "its target is set in the midst of other work", place: placeIn(place.file, write) };
}

/** Whether the target is the parameter just as it came, and not a fallback for it or a later value. */
function isAsHanded(parameter: string, binding: Binding | undefined, { place, statement }: WrittenMethod): boolean {
  if (!binding) return true;
  const value = binding.value ? textIn(place.file, binding.value).trim() : parameter;
  const earlier = textIn(place.file, { start: statement.start, end: binding.statement.start });
  const isReassigned = new RegExp(`\\n\\s*${parameter} *(?:\\|\\|)?=[^=~]`).test(earlier);
  return !isReassigned && new RegExp(`^(?:${parameter}|@\\w+|T\\.let\\(\\s*${parameter},.*)$`, "s").test(value);
}

/** A literal that nothing reads on the way to the target can as well be assigned afterwards. */
function canWait({ variable, value }: Assignment, { body, place }: WrittenMethod, binding?: Binding): boolean {
  const end = binding?.statement.end ?? 0;
  const mentions = body?.variables.filter(({ name, start }) => name === variable && start < end) ?? [];
  return mentions.length === 1 && LITERAL.test(textIn(place.file, value));
}

function standIn(plan: Plan, { variable, value }: Assignment, { statement }: WrittenMethod): void {
  const code = textIn(statement.file, statement);
  const name = variable.replace(/^@+/, "");
  const isReassigned = new RegExp(`(?<![\\w@.])${name} *(?:\\|\\||[-+*])?=[^=~>]`).test(
    textIn(statement.file, { start: value.end, end: statement.end }),
  );
  if (textIn(statement.file, value) === name && !isReassigned) {
    plan.standIns.set(variable, name);
    return;
  }
  const local = isLocalName(name) && !namePattern(name).test(code) ? name : `the_${name}`;
  plan.standIns.set(variable, local);
  plan.before.push({ span: value, local });
}
