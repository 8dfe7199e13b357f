/** The questions that an editor asks about a spot in a file. */
import { Range, type TypeHierarchyItem } from "vscode-languageserver";
import type { Connection } from "vscode-languageserver/node";
import type { Declaration, Method, Place } from "../graph/model.js";
import { codeActionsAt, type EditSupport } from "./code-actions.js";
import { hoverAt } from "./hover.js";
import {
  declarationAt,
  hierarchyItems,
  locationsOf,
  methodsReachedFrom,
  subtypesOf,
  supertypesOf,
} from "./navigation.js";
import type { Projects } from "./projects.js";
import type { View } from "./view.js";

interface Spot {
  readonly view: View;
  readonly place: Place;
  /** A URI in the project. */
  readonly project: string;
}

export function answerRequests(connection: Connection, projects: Projects, support: EditSupport): void {
  /** A gem's file belongs to no project, so there we answer for the one that led to it. */
  const ways = new Map<string, { project: string; owner: string }>();

  async function spotAt(uri: string, range: Range): Promise<Spot | undefined> {
    const way = ways.get(uri);
    const member = projects.of(way?.project ?? uri);
    const view = await member?.project.view();
    const inGem = way && view?.graph.find(way.owner)?.definitions.find(({ place }) => view.uriOf(place.file) === uri);
    const file = way ? inGem?.place.file : view?.graph.files.find(({ path }) => path === member?.path);
    return view && file && { view, place: view.placeAt(file, range), project: way?.project ?? uri };
  }

  function noteWays(methods: readonly Method[], { view, project }: Spot): void {
    for (const { place, owner } of methods) {
      if (place?.file.gem) ways.set(view.uriOf(place.file), { project, owner: owner.name });
    }
  }

  async function relativesOf(item: TypeHierarchyItem, relatives: (of: Declaration) => [Declaration, string][]) {
    const project: string = item.data?.project ?? item.uri;
    const view = await projects.of(project)?.project.view();
    const declaration = view?.graph.find(item.name);
    return view && declaration ? hierarchyItems(relatives(declaration), view, project) : null;
  }

  connection.onCodeAction(async ({ textDocument, range, context }) => {
    const spot = await spotAt(textDocument.uri, range);
    return spot && !spot.place.file.gem ? codeActionsAt(spot.place, spot.view, support, context.only) : [];
  });
  connection.onHover(async ({ textDocument, position }) => {
    const spot = await spotAt(textDocument.uri, Range.create(position, position));
    return spot && hoverAt(spot.place, spot.view);
  });
  connection.onDefinition(async ({ textDocument, position }) => {
    const spot = await spotAt(textDocument.uri, Range.create(position, position));
    if (!spot) return null;
    const methods = methodsReachedFrom(spot.place, spot.view);
    noteWays(methods, spot);
    return locationsOf(methods, spot.view);
  });

  const { typeHierarchy } = connection.languages;
  typeHierarchy.onPrepare(async ({ textDocument, position }) => {
    const spot = await spotAt(textDocument.uri, Range.create(position, position));
    const declaration = spot && declarationAt(spot.place, spot.view);
    return declaration ? hierarchyItems([[declaration, declaration.kind]], spot.view, spot.project) : null;
  });
  typeHierarchy.onSupertypes(({ item }) => relativesOf(item, supertypesOf));
  typeHierarchy.onSubtypes(({ item }) => relativesOf(item, subtypesOf));
}
