/** One project in the editor: its session, its open files, and the diagnostics that they have. */
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import {
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  MessageType,
  ShowMessageNotification,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { causeOf } from "../base/user-error.js";
import { kindByName } from "../project/files/file-kinds.js";
import type { LintOptions } from "../session/options.js";
import type { Session } from "../session/session.js";
import { bytesOf, type OpenBuffer } from "./buffer.js";
import { diagnosticsOf, onLine } from "./diagnostics.js";
import { type Mistake, openDespiteMistakes } from "./opening.js";
import { View } from "./view.js";
import { isFolder, isNoise, Watcher } from "./watcher.js";

/** A session reads these only as it opens. */
const SETTINGS =
  /^(?:\.?mixlint[^/]*\.(?:ya?ml|json)|Gemfile(?:\.lock)?|gems\.\w+|\.ruby-version|\.tool-versions|[^/]+\.gemspec)$/i;
/** A checkout changes many files, one after another. */
const DISK_PAUSE_MS = 50;
/** Queued messages arrive one at a time. Waiting for a gap lets a whole burst be judged once. */
const QUIET_MS = 2;

export interface Editor {
  readonly connection: Connection;
  readonly isTrusted: boolean;
  /** A file by the name that the editor knows it by. */
  readonly uriOf: (absolutePath: string) => string;
}

export class OpenProject {
  readonly #buffers = new Map<string, OpenBuffer>();
  readonly #published = new Map<string, string>();
  readonly #complaints = new Set<string>();
  readonly #watcher: Watcher;
  #session: Session | undefined;
  #mistakes: readonly Mistake[] = [];
  #mustOpen = true;
  #isStale = true;
  #changes: string[] = [];
  #view: Promise<View | undefined> = Promise.resolve(undefined);
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    readonly root: string,
    private readonly options: LintOptions,
    private readonly editor: Editor,
  ) {
    this.#watcher = new Watcher(root, (path) => this.noteChange(path));
    this.#watcher.follow([]);
    this.#schedule(0);
  }

  /** Paths are from the root. `isDeliberate`: the file was opened or saved. */
  setBuffer(path: string, document: TextDocument, isDeliberate: boolean): void {
    const known = this.#buffers.get(path);
    if (known?.document === document) known.isDeliberate ||= isDeliberate;
    else this.#buffers.set(path, { path, document, isDeliberate: true });
    // An editor waits for an answer to each version.
    this.#published.set(document.uri, "");
    this.#schedule(0);
  }

  dropBuffer(path: string): void {
    if (!this.#buffers.delete(path)) return;
    this.#session?.loader.dropText(path);
    this.#changes.push(path);
    this.#schedule(0);
  }

  noteChange(path: string): void {
    const isSetting = SETTINGS.test(path);
    if (!isSetting && (isNoise(path) || !this.#mayHoldCode(path))) return;
    this.#mustOpen ||= isSetting;
    this.#changes.push(path);
    this.#schedule(DISK_PAUSE_MS);
  }

  /** With every change so far. Absent if no session can be opened. */
  view(): Promise<View | undefined> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#view = this.#view.then((last) => (this.#isStale && !this.#isClosed ? this.#refresh(last) : last));
    return this.#view;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#watcher.close();
    await this.view();
    this.#publish(new Map());
    await this.#session?.close();
  }

  /** Such a file as a database or a swap file does not, but a folder's name may have a dot too. */
  #mayHoldCode(path: string): boolean {
    if (kindByName(path) || path.endsWith(".gitignore") || isFolder(join(this.root, path))) return true;
    return this.#session?.loader.discovery.files.some((file) => file.path.startsWith(`${path}/`)) ?? false;
  }

  #schedule(delay: number): void {
    this.#isStale = true;
    this.#timer ??= setTimeout(() => this.view(), delay);
  }

  async #refresh(last: View | undefined): Promise<View | undefined> {
    do {
      this.#isStale = false;
      await pause(QUIET_MS);
    } while (this.#isStale);
    try {
      const changes = this.#changes.splice(0);
      if (changes.length > 0) this.#session?.loader.noteChanges(changes);
      if (this.#mustOpen) await this.#open();
      const view = this.#session && (await this.#judge(this.#session));
      // Newer text has come in, so these would only flash up.
      if (!this.#isStale) this.#publish(view ? diagnosticsOf(view) : new Map());
      if (changes.length > 0 || !last) this.#watcher.follow(this.#session?.loader.discovery.files ?? []);
      return view;
    } catch (error) {
      this.#complain(`mixlint could not judge ${this.root}: ${causeOf(error)}`);
      return last;
    }
  }

  async #open(): Promise<void> {
    this.#mustOpen = false;
    const { connection, isTrusted } = this.editor;
    // An editor that never answers must not hold up the work.
    const progress = connection.window.createWorkDoneProgress().catch(() => undefined);
    const tell = (say: (reporter: NonNullable<Awaited<typeof progress>>) => void): void =>
      void progress.then((reporter) => reporter && say(reporter));
    let shown = 0;
    const onProgress = (done: number, total: number): void => {
      const percent = Math.floor((100 * done) / total);
      if (percent > shown) tell((reporter) => reporter.report(percent, `${done} of ${total} files`));
      shown = Math.max(shown, percent);
    };
    tell((reporter) => reporter.begin("mixlint: indexing", 0));
    try {
      const options = { ...this.options, plugins: isTrusted, onProgress };
      const { session, mistakes } = await openDespiteMistakes(options, this.#session !== undefined);
      this.#mistakes = mistakes;
      if (!session) return;
      if (session.workspace.skipsPlugins)
        connection.console.warn("The workspace is not trusted, so its plugins are off.");
      for (const { path, given } of this.#buffers.values())
        if (given !== undefined) session.loader.setText(path, bytesOf(given));
      const old = this.#session;
      this.#session = session;
      await old?.close();
    } finally {
      shown = Number.POSITIVE_INFINITY;
      tell((reporter) => reporter.done());
    }
  }

  async #judge(session: Session): Promise<View> {
    for (const buffer of this.#buffers.values()) await this.#hand(buffer, session);
    const analysis = await session.analyzeFiles([...this.#buffers.keys()]);
    for (const [id, cause] of analysis.ruleFailures) this.#complain(`mixlint: the rule ${id} failed: ${cause}`);
    return new View(analysis, this.#buffers, this.editor.uriOf);
  }

  /** Text that has stopped parsing would take its classes out of the graph, and findings would flicker everywhere. */
  async #hand(buffer: OpenBuffer, { loader }: Session): Promise<void> {
    const { path, document, given, isDeliberate } = buffer;
    const text = document.getText();
    buffer.isDeliberate = false;
    if (text === given) return;
    const parses = async (code: string): Promise<boolean> => {
      const [loaded] = await loader.store.load([
        { absolutePath: join(this.root, path), kind: "ruby", bytes: bytesOf(code) },
      ]);
      return loaded?.facts?.outline.misread === undefined;
    };
    const mayWait = !isDeliberate && given !== undefined && ["ruby", "script"].includes(kindByName(path) ?? "");
    if ((mayWait && !(await parses(text)) && (await parses(given))) || this.#buffers.get(path) !== buffer) return;
    buffer.given = text;
    loader.setText(path, bytesOf(text));
  }

  /** In a log alone, a failure would pass for clean code. Each is shown once, not at every edit. */
  #complain(message: string): void {
    if (this.#complaints.has(message)) return;
    this.#complaints.add(message);
    void this.editor.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
  }

  #publish(byUri: Map<string, Diagnostic[]>): void {
    for (const { path, line, message } of this.#isClosed ? [] : this.#mistakes) {
      const uri = this.#buffers.get(path)?.document.uri ?? this.editor.uriOf(join(this.root, path));
      byUri.set(uri, [...(byUri.get(uri) ?? []), onLine(line, message, DiagnosticSeverity.Error)]);
    }
    for (const uri of new Set([...this.#published.keys(), ...byUri.keys()])) {
      const diagnostics = byUri.get(uri) ?? [];
      const version = [...this.#buffers.values()].find(({ document }) => document.uri === uri)?.document.version;
      const text = JSON.stringify(diagnostics);
      if (text !== this.#published.get(uri)) void this.editor.connection.sendDiagnostics({ uri, version, diagnostics });
      if (byUri.has(uri)) this.#published.set(uri, text);
      else this.#published.delete(uri);
    }
  }
}
