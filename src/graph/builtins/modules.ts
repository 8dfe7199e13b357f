/** The methods that Ruby and Rails give every class and module, as far as they change one or tell of it. */
import { spanWithin } from "../../facts/expression.js";
import type { MixinKind } from "../../facts/syntax-facts.js";
import { CONCERN_BLOCKS } from "../../knowledge/loading.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { CLASS_EVALS, HOOKS, INSTANCE_EVALS, MIXINS } from "../../knowledge/vocabulary.js";
import type { ClassMaker } from "../class-maker.js";
import type { Constants } from "../constants.js";
import type { Entity, Table } from "../entity.js";
import { type Call, Closure, Guess, List, Text, type Value } from "../frame.js";
import type { Machine } from "../machine.js";
import { applyMacro } from "../method-macros.js";
import type { Mixer } from "../mixer.js";
import { asTable, hostOf, singletonOf, textOf } from "../values.js";

export class ModuleMethods {
  constructor(
    private readonly machine: Machine,
    private readonly classes: ClassMaker,
    private readonly constants: Constants,
    private readonly mixer: Mixer,
  ) {}

  /** Makes a call of one of `STRUCTURAL`. False if it turns out to be none of Ruby's or Rails's. */
  change(table: Table, call: Call): boolean {
    const { name, frame } = call;
    const macro = METHOD_MACROS.get(name);
    if (macro) {
      // What is waiting may set the visibility that this call goes by.
      frame.self?.entity.catchUp();
      applyMacro(macro, { table, call, object: this.machine.registry.object.instance });
      if (macro.does === "alias" || macro.does === "define") this.noteMacro(table, call);
    } else if (MIXINS.has(name)) this.mixer.mixAll(name as MixinKind, table, call);
    else if (CLASS_EVALS.has(name) || INSTANCE_EVALS.has(name) || name === "eval") this.evaluateIn(table, call);
    else if (name === "const_set") this.constants.set(table.entity, call);
    else if (CONCERN_BLOCKS.has(name)) return this.mixer.takeBlock(table, call);
    else return name.startsWith("concern") && this.mixer.concerning(table, call);
    return true;
  }

  /** An alias of a macro is one, and so is a method whose block changes a class. */
  private noteMacro(table: Table, { values, block, frame }: Call): void {
    const { macros } = this.machine;
    const method = table.entity.methodHistory.at(-1);
    if (block instanceof Closure) block.isTaken = true;
    if (!method || frame.isDeferred || this.machine.isSettled || method.name !== textOf(values.items[0])) return;
    const isKept = block instanceof Closure && block.block.isWhole && (block.block.isLoud || HOOKS.has(method.name));
    if (isKept) macros.closures.set(method, block);
    if (isKept || macros.names.has(method.aliasOf ?? "")) macros.noteCopy(method.name, table.entity.table(method.side));
  }

  private evaluateIn(table: Table, { name, values, block, step, frame }: Call): void {
    const { entity } = table;
    const isClassEval = CLASS_EVALS.has(name);
    const isRead = block instanceof Closure && block.block.isWhole;
    const hasCode = block !== null || values.items.length > 0;
    if (hasCode && !isRead && (isClassEval || frame.role === "body"))
      entity.unknownMethods.push(frame.site.file.at(step));
    if (step.mayMix) entity.isDoubted = true;
    if (!(block instanceof Closure) || this.machine.isSettled) return;

    // A hook that only sets variables in `class_eval` would count as reopening every child.
    const isOwnBody = frame.definition?.declaration === entity && frame.role === "body";
    const isSilent = isOwnBody || (frame.running !== undefined && !block.block.isLoud);
    const at = spanWithin(step.receiver ?? step, step);
    const definition = isSilent ? frame.definition : this.classes.addDefinition(entity, "eval", at, step, frame);
    const definee = isClassEval ? table : singletonOf(table);
    this.machine.runBlock(block, name.endsWith("exec") ? values : new List([table]), frame, false, {
      self: table,
      definee,
      definition,
    });
  }

  /** The value of a call that changes nothing. */
  read(table: Table, call: Call): Value {
    const { entity } = table;
    const { name, values, frame, step } = call;
    const [first, second] = values.items;
    const text = textOf(first);
    switch (name) {
      case "new":
      case "define":
        return hostOf(table) && this.classes.make(entity, call);
      case "singleton_class":
        return singletonOf(table);
      case "class":
        return entity.kind === "module"
          ? entity.singleton.chain.parent?.owner
          : this.machine.registry.core("Class").instance;
      case "ancestors":
        return new List(table.chain.owners());
      case "superclass":
        return entity.superclass?.table(table.side);
      case "name":
      case "to_s":
        return entity.isAnonymous || !hostOf(table) ? undefined : new Text(entity.name, false, frame.site.file, step);
      case "const_get":
        return text === undefined ? undefined : this.constants.fetch(entity, text, frame);
      case "const_defined?":
        return text === undefined ? undefined : this.constants.has(entity, text, second !== false);
      case "constants":
        return new Guess(new List(entity.constants.map((each) => new Text(each, true, frame.site.file, step))));
      case "respond_to?":
        return answers(singletonOf(table), text);
      case "method_defined?":
      case "private_method_defined?":
        return answers(table, text);
      case "<":
      case "<=":
      case "include?":
        return table === first ? name === "<=" : hasAncestor(table, first);
      case ">":
      case ">=":
        return table === first ? name === ">=" : hasAncestor(asTable(first), table);
      case "===":
        return this.isA(first, entity);
      default:
        return undefined;
    }
  }

  isA(value: Value, klass: Entity | undefined): Value {
    const { registry } = this.machine;
    const name = coreClassOf(value);
    const table = name ? registry.core(name).instance : singletonOf(value);
    const isModule = klass?.name === "Module" || klass?.name === "Class";
    if (!table?.entity.isCreated && isModule) return hostOf(value) && (klass.name === "Module" || undefined);
    return hasAncestor(table, klass?.instance);
  }
}

/** Even a method that is there is a guess, so that the polyfill which it guards is still seen. */
function answers(table: Table | undefined, name: string | undefined): Value {
  if (!table || name === undefined || table.entity.isOpaque) return undefined;
  return new Guess(table.find(name) !== undefined);
}

function hasAncestor(table: Table | undefined, ancestor: Value): Value {
  const other = asTable(ancestor);
  if (!table || !other) return undefined;
  const isFound = table.chain.has(other.chain);
  return isFound || (table.chain.search(({ entity }) => entity.isOpaque || undefined) ? new Guess(false) : false);
}

function coreClassOf(value: Value): string | undefined {
  if (value instanceof Text) return value.isSymbol ? "Symbol" : "String";
  if (value instanceof List) return value.isHash ? "Hash" : "Array";
  if (value instanceof Closure) return "Proc";
  if (typeof value === "boolean") return value ? "TrueClass" : "FalseClass";
  if (value === null) return "NilClass";
  return typeof value === "number" ? "Integer" : undefined;
}
