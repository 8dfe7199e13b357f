/** The language server: it keeps the projects in step with the editor and the disk. */
import { pathToFileURL } from "node:url";
import {
  CodeActionKind,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { causeOf } from "../base/user-error.js";
import { kindByName } from "../project/files/file-kinds.js";
import { tool } from "../report/tool.js";
import { FIX_ALL } from "./code-actions.js";
import { Projects } from "./projects.js";
import { answerRequests } from "./requests.js";
import { takeStandardOutput } from "./standard-output.js";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
  hoverProvider: true,
  definitionProvider: true,
  typeHierarchyProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** The library ends the process on `exit`, at the end of input, and when the editor's process has gone. */
export function serve(): void {
  const connection = createConnection(process.stdin, takeStandardOutput());
  for (const event of ["uncaughtException", "unhandledRejection"]) {
    process.on(event, (error) => process.stderr.write(`mixlint: internal error: ${causeOf(error)}\n`));
  }
  const documents = new TextDocuments(TextDocument);
  connection.onInitialize((params) => {
    start(connection, documents, params);
    return { capabilities: CAPABILITIES, serverInfo: tool() };
  });
  documents.listen(connection);
  connection.listen();
}

function start(connection: Connection, documents: TextDocuments<TextDocument>, params: InitializeParams): void {
  const { workspace } = params.capabilities;
  const watchesFiles = workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  const projects = new Projects(connection, params.initializationOptions?.trusted === true);
  const take = (document: TextDocument, isDeliberate: boolean): void => {
    const member = kindByName(document.uri) ? projects.of(document.uri) : undefined;
    member?.project.setBuffer(member.path, document, isDeliberate);
  };
  const noteChange = (uri: string): void => {
    for (const { project, path } of projects.holding(uri)) project.noteChange(path);
  };

  connection.onInitialized(() => {
    const root = params.rootUri ?? (params.rootPath && pathToFileURL(params.rootPath).href);
    for (const { uri } of params.workspaceFolders ?? (root ? [{ uri: root }] : [])) projects.addFolder(uri);
    if (watchesFiles)
      void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] });
  });
  connection.onNotification("workspace/didChangeWorkspaceFolders", async ({ event }) => {
    for (const { uri } of event.added) projects.addFolder(uri);
    for (const { uri } of event.removed) await projects.removeFolder(uri);
    for (const document of documents.all()) take(document, false);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) noteChange(uri);
  });
  connection.onShutdown(() => projects.close());

  documents.onDidChangeContent(({ document }) => take(document, false));
  documents.onDidSave(({ document }) => {
    take(document, true);
    noteChange(document.uri);
  });
  documents.onDidClose(({ document }) => {
    for (const { project, path } of projects.holding(document.uri)) project.dropBuffer(path);
  });

  const { documentChanges, changeAnnotationSupport } = workspace?.workspaceEdit ?? {};
  answerRequests(connection, projects, {
    versions: documentChanges === true,
    annotations: documentChanges === true && changeAnnotationSupport !== undefined,
  });
}
