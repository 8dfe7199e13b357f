/** What a snapshot holds of each of the graph's objects. */

import type { AssignStep, CallStep, DefStep } from "../facts/facts.js";
import type { Span } from "../facts/syntax-facts.js";
import { type Constant, Entity, type OpenDefinition } from "../graph/entity.js";
import { asTable, type Frame, isWord, Locals, type Pair, type Value, type Word } from "../graph/frame.js";
import type { FileMemory, GraphFile, SiteMemory } from "../graph/graph-file.js";
import type { Loader } from "../graph/loader.js";
import { LookupChain } from "../graph/lookup-chain.js";
import { Macros } from "../graph/macros.js";
import { MethodTable } from "../graph/method-table.js";
import type { Declaration, Definition, Mixin, SavedMethod } from "../graph/model.js";
import { PendingDef, PendingRun, type PendingWork } from "../graph/pending-work.js";
import { MacroRecord, MethodRecord, type MethodSource, type Provenance } from "../graph/records.js";
import { Registry } from "../graph/registry.js";
import { type LibraryMethods, rubyLibrary } from "../knowledge/library.js";
import {
  amended,
  type Codec,
  choice,
  converted,
  deferred,
  type Fields,
  flag,
  fresh,
  instance,
  integer,
  list,
  map,
  optional,
  record,
  set,
  shared,
  text,
} from "./codec.js";
import type { PlaceCodecs, StepIn } from "./place-codecs.js";

export interface FileState extends FileMemory {
  readonly runsRead: number[];
  readonly isReadClosely: boolean;
}

export interface GraphRoot {
  readonly registry: Registry;
  readonly macros: Macros;
  readonly otherNames: ReadonlyMap<Entity, readonly string[]>;
  readonly declarations: () => readonly Entity[];
  readonly files: FileState[];
}

/** The working parts that restored objects point to. */
export interface Machinery {
  loader(): Loader;
  readonly findUses: Entity["findUses"];
}

export function graphCodec(places: PlaceCodecs, machinery: Machinery): Codec<GraphRoot> {
  const { file, place, site, step, shifted } = places;
  const names = set(text());
  const findUses = fresh(() => machinery.findUses);

  const entity: Codec<Entity> = shared(
    instance<Entity>(Entity.prototype, () => ({
      name: text(),
      shortName: text(),
      kind: text(),
      origin: text(),
      gem: optional(text()),
      namespace: optional(entity),
      superclass: optional(entity),
      rank: optional(integer),
      isOpaque: flag,
      isAnonymous: flag,
      sharesLibraryName: flag,
      isCyclic: flag,
      isCreated: flag,
      libraryMethods: list(converted<LibraryMethods, string>(text(), JSON.stringify, JSON.parse)),
      instance: ownTable,
      singleton: ownTable,
      constantTable: map(text(), constant),
      selfSites: set(site),
      definitions: list(definition),
      subclasses: list(entity),
      mixins: list(mixin),
      mixedInto: list(mixin),
      savedMethods: list(
        record<SavedMethod>(() => ({ name: text(), side: text(), variable: text(), statement: place })),
      ),
      members: instance<Entity["members"]>(Object.prototype, () => ({
        history: list(method),
        unknown: list(place),
        macros: list(macro),
      })),
      waiting: optional(list(pendingWork)),
      openings: fresh(() => []),
      settled: fresh(() => ({})),
      findUses,
    })),
  );
  const declaration: Codec<Declaration> = entity;

  /** A table is written once, by its entity. */
  const table: Codec<MethodTable> = {
    write: (value, out) => entity.write(value.entity, out) * 2 + (value.side === "instance" ? 0 : 1),
    read: (cell, from) => entity.read(cell >> 1, from).table(cell & 1 ? "singleton" : "instance"),
  };
  const ownTable = instance<MethodTable>(MethodTable.prototype, () => ({
    entity,
    side: text(),
    chain,
    byName: optional(map(text(), method)),
  }));
  const chain = converted(
    record<{ owner: MethodTable; own: MethodTable[]; parent: MethodTable | undefined }>(() => ({
      owner: table,
      own: list(table),
      parent: optional(table),
    })),
    (value: LookupChain<MethodTable>) => ({ owner: value.owner, own: value.owners(true), parent: value.parent?.owner }),
    ({ owner, own, parent }) => LookupChain.finished(owner, own, parent),
  );

  const constant = instance<Constant>(Object.prototype, () => ({
    entity: optional(entity),
    assigned: optional(step<AssignStep>()),
    only: optional(
      converted(
        record<{ file: GraphFile; from: number }>(() => ({ file, from: integer })),
        (only) => only,
        ({ file, from }) => ({ file, from: shifted(file, { start: from, end: from }).start }),
      ),
    ),
  }));

  const span = record<Span>(() => ({ start: integer, end: integer }));
  const definition: Codec<OpenDefinition> = shared(
    amended(
      record<OpenDefinition>(() => ({
        declaration,
        form: text(),
        place,
        whole: place,
        superclass: optional(span),
        singletonBlocks: list(span),
        enclosing: optional<Definition>(definition),
      })),
      ({ superclass, singletonBlocks, ...rest }) => ({
        ...rest,
        superclass: superclass && shifted(rest.place.file, superclass),
        singletonBlocks: singletonBlocks.map((block) => shifted(rest.place.file, block)),
      }),
    ),
  );

  const mixin = shared(
    record<Mixin>(() => ({
      kind: text(),
      host: declaration,
      side: text(),
      module: declaration,
      place,
      statement: place,
      definition: optional<Definition>(definition),
      isDeferred: flag,
      triggeredAt: optional(place),
    })),
  );

  const value: Codec<Value> = optional(
    choice<NonNullable<Value>>(
      (each) => (asTable(each) ? 0 : Array.isArray(each) ? 1 : isWord(each) ? 2 : 3),
      () => [
        table,
        list(value),
        record<Word>(() => ({ text: text(), isLiteral: flag, place })),
        record<Pair>(() => ({ key: optional(text()), keys: optional(list(value)), value, place })),
      ],
    ),
  );
  const provenanceFields: Fields<Provenance> = () => ({
    site,
    definition: optional<Definition>(definition),
    condition: optional(text()),
    isDeferred: flag,
    triggeredAt: optional(place),
  });
  const provenance = shared(record(provenanceFields));
  const frame = shared(
    record<Frame>(() => ({
      ...provenanceFields(),
      definition: optional(definition),
      self: optional(table),
      definee: optional(table),
      role: text(),
      locals: converted(
        optional(map(text(), value)),
        ({ byName }: Locals) => byName,
        (byName) => new Locals(byName),
      ),
      mode: shared(record<Frame["mode"]>(() => ({ current: text() }))),
      callSuper: fresh(() => undefined),
    })),
  );

  const method: Codec<MethodRecord> = shared(
    instance<MethodRecord>(MethodRecord.prototype, () => ({
      table,
      name: text(),
      how: text(),
      visibility: text(),
      source: optional(source),
      original: optional(method),
      replaces: optional(method),
      aliasOf: optional(text()),
      knownPlace: fresh(() => undefined),
    })),
  );
  const source = converted(
    record<Omit<MethodSource, "step"> & { at: StepIn<DefStep | CallStep> }>(() => ({
      provenance,
      at: step(),
      namePlace: optional(place),
    })),
    ({ provenance, step, namePlace }: MethodSource) => ({ provenance, at: { site: provenance.site, step }, namePlace }),
    ({ provenance, at, namePlace }) => ({ provenance, step: at.step, namePlace }),
  );
  const macro = converted(
    record<Pick<MacroRecord, "side" | "provenance"> & { at: StepIn<CallStep> }>(() => ({
      side: text(),
      provenance,
      at: step(),
    })),
    ({ side, provenance, step }: MacroRecord) => ({ side, provenance, at: { site: provenance.site, step } }),
    ({ side, provenance, at }) => new MacroRecord(side, at.step, provenance),
  );

  const pendingWork = choice<PendingWork>(
    (work) => (work instanceof PendingRun ? 0 : work instanceof PendingDef ? 1 : 2),
    () => [
      instance<PendingRun>(PendingRun.prototype, () => ({ loader: fresh(machinery.loader), frame, run: integer })),
      converted(
        record<Pick<PendingDef, "table" | "frame"> & { at: StepIn<DefStep> }>(() => ({ table, frame, at: step() })),
        ({ table, frame, step }: PendingDef) => ({ table, frame, at: { site: frame.site, step } }),
        ({ table, frame, at }) => new PendingDef(table, frame, at.step),
      ),
      macro,
    ],
  );

  return instance<GraphRoot>(Object.prototype, () => ({
    registry: instance<Registry>(Registry.prototype, () => ({
      entities: list(entity),
      object: entity,
      builtins: map(text(), entity),
      placeholders: map(text(), entity),
      features: names,
      loadedNames: names,
      library: fresh(rubyLibrary),
      findUses,
    })),
    macros: instance<Macros>(Macros.prototype, () => ({
      names,
      farReaching: names,
      owners: map(text(), set(table)),
      inert: fresh(() => new Map()),
    })),
    otherNames: map(entity, list(text())),
    declarations: deferred(list(entity)),
    files: list(
      instance<FileState>(Object.prototype, () => ({
        sites: list(
          record<SiteMemory>(() => ({
            entity: optional(entity),
            definition: optional(definition),
            hasRun: flag,
            hasOwnSelf: flag,
          })),
        ),
        touched: set(entity),
        runsRead: list(integer),
        isReadClosely: flag,
      })),
    ),
  }));
}
