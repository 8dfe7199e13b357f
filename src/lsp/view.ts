/** One moment of a project, and the way between its places and the editor's positions. */
import { join } from "node:path";
import type { Location, Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { memo } from "../analysis/memo.js";
import type { Graph, Place, SourceFile } from "../graph/model.js";
import { qualifiedPath } from "../inspect/location.js";
import type { Analysis } from "../session/analysis.js";
import { isSameText, type OpenBuffer, shifted } from "./buffer.js";

const documentOf = memo((file: SourceFile) => TextDocument.create("", "ruby", 0, file.text));

export class View {
  readonly graph: Graph;

  constructor(
    readonly analysis: Analysis,
    /** By path from the root. */
    readonly buffers: ReadonlyMap<string, OpenBuffer>,
    private readonly uriOfPath: (absolutePath: string) => string,
  ) {
    this.graph = analysis.project.graph;
  }

  /** An open file whose present text the graph does not have, since it is half typed. */
  get unsettled(): OpenBuffer | undefined {
    return [...this.buffers.values()].find(({ document, given = "" }) => !isSameText(document.getText(), given));
  }

  bufferOf(file: SourceFile): TextDocument | undefined {
    return file.gem ? undefined : this.buffers.get(file.path)?.document;
  }

  uriOf(file: SourceFile): string {
    const path = file.absolutePath ?? join(this.analysis.workspace.layout.root, file.path);
    return this.bufferOf(file)?.uri ?? this.uriOfPath(path);
  }

  rangeOf({ file, start, end }: Place): Range {
    const document = this.bufferOf(file) ?? documentOf(file);
    const at = (offset: number): Position => document.positionAt(shifted(offset, file.text, document.getText()));
    return { start: at(start), end: at(end) };
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.file), range: this.rangeOf(place) };
  }

  placeAt(file: SourceFile, { start, end }: Range): Place {
    const document = this.bufferOf(file) ?? documentOf(file);
    const at = (position: Position): number => shifted(document.offsetAt(position), document.getText(), file.text);
    return { file, start: at(start), end: at(end) };
  }

  /** `path:line`, for a sentence. */
  labelOf(place: Place): string {
    return `${qualifiedPath(place.file)}:${this.rangeOf(place).start.line + 1}`;
  }
}
