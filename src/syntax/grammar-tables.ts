/** What the grammar says of its nodes, copied out of WebAssembly memory. */
import type { Language, Tree } from "web-tree-sitter";
import { interned } from "./syntax-tree.js";

// Byte offsets in TSLanguage (parser.h), on wasm32.
const LANGUAGE = { productionCount: 28, aliasLength: 36, fieldSlices: 64, fieldEntries: 68, aliases: 84 };

/** Text that no fact is made from. Leaving it out saves a node for each piece of each string. */
const DROPPED = new Set(["string_content", "heredoc_content", "escape_sequence", "empty_statement", "uninterpreted"]);

export interface GrammarTables {
  /** By symbol. */
  readonly types: readonly string[];
  readonly isKept: Uint8Array;
  /** By field. 0 is none. */
  readonly fieldNames: readonly (string | undefined)[];
  readonly operatorField: number;
  /** A row of `width` cells for each production: the alias and the field that it gives each child, or 0. */
  readonly aliases: Uint16Array;
  readonly fields: Uint16Array;
  readonly width: number;
}

export function addressOf(object: Tree | Language): number {
  return (object as unknown as { 0: number })[0];
}

export function readTables(language: Language, memory: DataView): GrammarTables {
  const word = (offset: number): number => memory.getUint32(addressOf(language) + offset, true);
  const width = memory.getUint16(addressOf(language) + LANGUAGE.aliasLength, true);
  const productionCount = word(LANGUAGE.productionCount);
  const aliases = new Uint16Array(memory.buffer, word(LANGUAGE.aliases), productionCount * width).slice();

  const fields = new Uint16Array(aliases.length);
  for (let production = 0; production < productionCount; production++) {
    const slice = word(LANGUAGE.fieldSlices) + production * 4;
    const first = memory.getUint16(slice, true);
    for (let entry = first; entry < first + memory.getUint16(slice + 2, true); entry++) {
      const at = word(LANGUAGE.fieldEntries) + entry * 4;
      const isInherited = memory.getUint8(at + 3) !== 0;
      if (!isInherited) fields[production * width + memory.getUint8(at + 2)] ||= memory.getUint16(at, true);
    }
  }

  const types = Array.from({ length: language.nodeTypeCount }, (_, id) => interned(language.nodeTypeForId(id) ?? ""));
  const isKept = Uint8Array.from(types, (type, id) => Number(language.nodeTypeIsNamed(id) && !DROPPED.has(type)));
  const fieldNames = Array.from(language.fields, (name) => (name ? interned(name) : undefined));
  return { types, isKept, fieldNames, operatorField: fieldNames.indexOf("operator"), aliases, fields, width };
}
