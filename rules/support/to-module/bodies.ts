/** Replaces instance variables with locals, which start as the constructor's arguments and are handed to helpers. */
import type { Method, Place, SourceFile, Span } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { dedent, indent, indentationAt, lineEnd, placeIn, textIn } from "../source-text.js";
import { isSend } from "../written-method.js";
import { type Access, mayBeOnSelf, nameSpan } from "./accesses.js";
import { type DataFlow, type InnerCall, localPattern } from "./data-flow.js";
import { removeMethod, removeNamesFromMacros, signatureOf, withModifier } from "./members.js";
import type { Rewrite } from "./rewrite.js";
import { Signature } from "./signature.js";

export class Threading {
  readonly #rewrite: Rewrite;
  readonly #flow: DataFlow;
  readonly #calledNames: ReadonlySet<string>;

  /** `calledNames` are the methods that are called on new instances. */
  constructor(rewrite: Rewrite, flow: DataFlow, calledNames: ReadonlySet<string>) {
    this.#rewrite = rewrite;
    this.#flow = flow;
    this.#calledNames = calledNames;
  }

  signatureFor(name: string): Signature {
    const flow = this.#flow;
    return new Signature(flow.initializer, flow.functionNamed(name), (parameter) => flow.parameterName(parameter));
  }

  /** Edits the bodies in place. It comes first, so that code which moves later takes these edits along. */
  rewriteBodies(): void {
    const { initializer, functions } = this.#flow;
    for (const method of initializer ? [initializer, ...functions] : functions) {
      const file = method.place?.file;
      if (!file) continue;
      for (const access of this.#flow.accessesIn(method)) this.#replaceAccess(file, access);
      for (const call of this.#flow.callsIn(method)) this.#handOver(file, call);

      const dispatches = method.body?.calls.some((call) => mayBeOnSelf(call) && isSend(call));
      if (dispatches && this.#flow.variables().length > 0) this.#rewrite.block("it calls its own methods through send");
    }
  }

  rewriteHeaders(): void {
    for (const method of this.#flow.functions) {
      if (this.#isEntry(method)) this.#makeEntry(method);
      else this.#addParameters(method, this.#flow.needs(method));
    }
  }

  /** Accessors go. One that is called from outside comes back as a function, written by `define`. */
  replaceAccessors(accessors: readonly Method[], define: (name: string) => string): void {
    const statements = new Map(
      accessors.map((method) => [`${method.statement?.start} ${method.place?.file.path}`, method]),
    );
    for (const method of statements.values()) {
      const { statement, owner } = method;
      if (!statement) continue;
      const called = accessors.filter(
        (each) =>
          each.statement?.start === statement.start &&
          each.place?.file === statement.file &&
          this.#calledNames.has(each.name),
      );
      if (called.length === 0) {
        removeMethod(this.#rewrite, method);
        continue;
      }
      const code = called.map(({ name }) => this.#readerFunction(name, define(name))).join("\n\n");
      this.#rewrite.replace(statement.file, statement, indent(code, indentationAt(statement)).trimStart());
      this.#dropSignature(method);
      if (withModifier(owner, statement) !== statement)
        this.#rewrite.block("a private accessor is called from outside");
    }

    const [first] = accessors;
    if (!first) return;
    removeNamesFromMacros(
      this.#rewrite,
      first.owner,
      (macro, name) => macro.side === "instance" && macro.name === "private" && this.#flow.accessors.has(name),
    );
  }

  /** An entry takes what `new` took. Any other method is a helper, and takes only the locals that it needs. */
  #isEntry(method: Method): boolean {
    const isCalled = [...this.#calledNames].some((name) => this.#flow.functionNamed(name) === method);
    return isCalled || (method.visibility === "public" && this.#flow.timesCalled(method) === 0);
  }

  #replaceAccess(file: SourceFile, access: Access): void {
    const { start, end, variable, memoizedValue } = access;
    const expression = this.#flow.expressionFor(variable);
    const before = file.text.slice(Math.max(start - 10, 0), start);
    const test = /defined\?\($/.exec(before);

    if (expression === undefined) {
      this.#rewrite.replace(file, { start, end: memoizedValue ?? end }, "");
    } else if (test && this.#flow.isShared(variable) && file.text[end] === ")") {
      const text = `${this.#flow.stateName}.key?(:${variable.slice(1)})`;
      this.#rewrite.replace(file, { start: start - test[0].length, end: end + 1 }, text);
    } else if (expression !== textIn(file, access)) {
      if (/defined\?\W*$/.test(before)) this.#rewrite.block(`it asks whether ${variable} is defined`);
      const isShorthand = file.text[end] === ":" && /^:\s*[,)}\n]/.test(file.text.slice(end, end + 3));
      if (isShorthand) this.#rewrite.insert(file, end + 1, ` ${expression}`);
      else this.#rewrite.replace(file, access, before.endsWith("#") ? `{${expression}}` : expression);
    }
  }

  #handOver(file: SourceFile, { call, callee }: InnerCall): void {
    const values = this.#isEntry(callee) ? this.#constructorArguments(callee) : this.#flow.needs(callee);
    if (values.length === 0) return;
    if (!isBareName(call.name)) {
      this.#rewrite.block(`${call.name} cannot take more arguments`);
      return;
    }

    const list = call.argumentList;
    const { end } = nameSpan(call);
    if (list) this.#prepend(file, list, values);
    else if (/^:\s*[,)}\n]/.test(file.text.slice(end, end + 3)))
      this.#rewrite.insert(file, end + 1, ` ${call.name}(${values.join(", ")})`);
    else this.#rewrite.insert(file, end, `(${values.join(", ")})`);
  }

  /** For a call from inside to an entry, which works only if building the instance twice comes to the same. */
  #constructorArguments(entry: Method): string[] {
    const parameters = this.#flow.initializer?.body?.parameters ?? [];
    const isPlain = parameters.every(({ kind }) => kind === "required") && this.#flow.copies.size === parameters.length;
    if (!isPlain || this.#flow.variables().length > parameters.length || this.#setUpStatements().length > 0) {
      this.#rewrite.block(`${entry.name} is called both from outside and from within`);
    }
    const keywordsFit = entry.body?.parameters.length === 0;
    return parameters.flatMap(({ kind, name }) => {
      const local = this.#flow.parameterName(name);
      if (kind === "keyword") return keywordsFit ? [`${local}: ${local}`] : [];
      return kind === "required" || (kind === "optional" && keywordsFit) ? [local] : [];
    });
  }

  #addParameters(method: Method, names: readonly string[]): void {
    const { place, body, how } = method;
    if (!place || !body || names.length === 0) return;
    if (how !== "def") this.#rewrite.block(`${method.name} is not written with def`);
    else if (body.parameterList) this.#prepend(place.file, body.parameterList, names);
    else this.#rewrite.insert(place.file, place.end, `(${names.join(", ")})`);
    this.#dropSignature(method);
  }

  #prepend(file: SourceFile, list: Span, values: readonly string[]): void {
    const text = textIn(file, list);
    const opening = /^\(\s*/.exec(file.text.slice(list.start, list.end))?.[0] ?? "";
    const isEmpty = /^\(\s*\)$/.test(text);
    this.#rewrite.insert(file, list.start + opening.length, values.join(", ") + (isEmpty ? "" : ", "));
  }

  #makeEntry(method: Method): void {
    const { place, body, statement } = method;
    if (!place || !body || !statement) return;
    const signature = this.signatureFor(method.name);
    const setUp = this.#setUp(method);
    const addsParameters = signature.parameters.length > body.parameters.length;
    if (!signature.isComplete) this.#rewrite.block(`the parameters of initialize and ${method.name} cannot be joined`);
    if (method.how !== "def") {
      if (addsParameters || setUp !== "") this.#rewrite.block(`${method.name} is not written with def`);
      return;
    }

    const header = { start: place.end, end: body.parameterList?.end ?? place.end };
    if (addsParameters) {
      this.#rewrite.replace(place.file, header, `(${signature.parameters.map(({ text }) => text).join(", ")})`);
      this.#dropSignature(method);
    }
    if (setUp !== "") this.#openBodyWith(method, statement, header.end, setUp);
  }

  #openBodyWith({ body }: Method, statement: Place, headerEnd: number, code: string): void {
    const { file } = statement;
    const margin = indentationAt(statement);
    const lines = `\n${indent(code, `${margin}  `)}\n`;
    const first = body?.statements[0];

    if (!body?.isEndless && (first?.start ?? statement.end) > lineEnd(file, headerEnd)) {
      this.#rewrite.insert(file, lineEnd(file, headerEnd), first ? lines : lines.trimEnd());
      return;
    }
    this.#rewrite.replace(file, { start: headerEnd, end: first?.start ?? headerEnd }, `${lines}${margin}  `);
    if (!body?.isEndless) return;
    const end = Math.max(statement.end, ...(body.heredocs ?? []).map((heredoc) => heredoc.end));
    this.#rewrite.insert(file, end, `\n${margin}end`);
  }

  #readerFunction(name: string, opening: string): string {
    if (name.endsWith("=")) this.#rewrite.block(`${name} is called on an instance that is then thrown away`);
    const parameters = this.signatureFor(name).parameters.map(({ text }) => text);
    const value = this.#flow.expressionFor(this.#flow.accessors.get(name) ?? "") ?? "nil";
    const body = [this.#setUp(), value].filter((code) => code !== "").join("\n");
    return `${opening}${parameters.length > 0 ? `(${parameters.join(", ")})` : ""}\n${indent(body)}\nend`;
  }

  /** What an entry does first: the work of `initialize`, and declaring the locals that nothing has set by then. */
  #setUp(entry?: Method): string {
    const flow = this.#flow;
    const { initializer } = flow;
    const needed = [initializer, entry].flatMap((method) => (method ? flow.needs(method) : []));
    const isSetAtOnce = (variable: string): boolean => {
      const method = [initializer, entry].find(
        (each) => each && flow.needs(each).includes(flow.expressionFor(variable) ?? ""),
      );
      return method !== undefined && this.#assignsFirst(method, variable);
    };
    const unset = flow
      .variables()
      .filter((variable) => needed.includes(flow.expressionFor(variable) ?? "") && !isSetAtOnce(variable))
      .filter((variable) => !flow.copies.has(variable));

    return [
      ...(needed.includes(flow.stateName) ? [`${flow.stateName} = {}`] : []),
      ...unset.map((variable) => `${flow.expressionFor(variable)} = nil`),
      ...this.#setUpStatements(),
    ].join("\n");
  }

  /** Whether the method assigns it outside any block, before anything there needs it. */
  #assignsFirst(method: Method, variable: string): boolean {
    const flow = this.#flow;
    const first = flow.accessesIn(method).find((access) => access.variable === variable);
    const statement = method.body?.statements.find(
      ({ start, end }) => first && start <= first.start && first.end <= end,
    );
    if (!first?.isWrite || !statement || !method.place) return false;

    const before = textIn(method.place.file, { start: statement.start, end: first.start });
    const local = flow.expressionFor(variable) ?? "";
    const isNeededEarlier = flow
      .callsIn(method)
      .some(({ call, callee }) => call.start < first.start && flow.needs(callee).includes(local));
    return !/\bdo\b|\{/.test(before) && !isNeededEarlier;
  }

  #setUpStatements(): string[] {
    const { body, place } = this.#flow.initializer ?? {};
    if (!body || !place) return [];
    const { file } = place;
    const copies = [...this.#flow.copies.values()].map(({ statement }) => statement.start);
    if (body.yields) this.#rewrite.block("initialize takes a block");

    return body.statements.flatMap((statement, index) => {
      const text = textIn(file, statement);
      if (copies.includes(statement.start) || /^(super(\(\))?|freeze|self)$/.test(text)) return [];
      if (/^(rescue|else|ensure)\b/.test(text) || /\breturn\b/.test(text)) {
        this.#rewrite.block("initialize returns early or rescues");
        if (!/\breturn\b/.test(text) || /^(rescue|else|ensure)\b/.test(text)) return [];
      }
      const limit = body.statements[index + 1]?.start ?? Number.POSITIVE_INFINITY;
      const heredocs = (body.heredocs ?? []).filter(({ start }) => start >= statement.start && start < limit);
      const span = { start: statement.start, end: Math.max(statement.end, ...heredocs.map(({ end }) => end)) };
      const margin = indentationAt(placeIn(file, span));
      return [this.#renameParameters(dedent(margin + this.#rewrite.render(file, span), margin).trimEnd())];
    });
  }

  #renameParameters(code: string): string {
    return (this.#flow.initializer?.body?.parameters ?? []).reduce(
      (text, { name }) => (name === "" ? text : text.replace(localPattern(name), this.#flow.parameterName(name))),
      code,
    );
  }

  /** A Sorbet signature that no longer matches would raise, and the new parameters' types are not ours to guess. */
  #dropSignature({ owner, statement }: Method): void {
    const signature = statement && signatureOf(owner, withModifier(owner, statement));
    if (!signature) return;
    this.#rewrite.remove(signature);
    this.#rewrite.block("its Sorbet signatures need rewriting");
  }
}
