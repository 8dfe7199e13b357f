/** All that the model says of a graph, as plain data. */
export function dumpGraph(graph) {
  const at = (place) => place && `${place.file.gem ?? ""}:${place.file.path}:${place.start}-${place.end}`;
  const names = (list) => list.map(({ name }) => name);
  // Ruby's own classes join the graph when someone first asks for them.
  const isWritten = ({ definitions }) => definitions.length > 0;
  const definition = (each) => each && [each.declaration.name, each.form, at(each.place)];
  const brief = (method) => method && [method.symbol, method.how, at(method.place)];
  const method = (each) => [
    ...brief(each),
    each.visibility,
    at(each.statement),
    definition(each.definition),
    each.body?.statements,
    each.aliasOf,
    brief(each.original),
    brief(each.replaces),
    [each.isConditional, each.isGuarded, each.isDeferred],
    at(each.triggeredAt),
  ];
  const mixin = (each) => [
    [each.kind, each.host.name, each.side, each.module.name, each.isDeferred],
    [each.place, each.statement, each.triggeredAt].map(at),
    definition(each.definition),
  ];
  const line = (each, side) => each.lookupLine(side).map((step) => `${step.declaration.name} ${step.side}`);

  const touched = graph.files.map((file) => [file.path, file.isPartial, names(graph.touchedBy([file]))]);
  const declarations = [...new Set(graph.declarations.flatMap((each) => [each, ...each.ancestors]))].map((each) => ({
    name: [each.name, each.shortName, each.namespace?.name, graph.find(each.name)?.name],
    kind: [each.kind, each.origin, each.gem, each.isOpaque, each.sharesLibraryName, each.isAnonymous, each.ancestry],
    constants: each.constants.map((name) => [name, graph.resolve(name, each.definitions[0])?.name]),
    definitions: each.definitions.map((one) => [
      ...definition(one),
      at(one.whole),
      one.superclass,
      one.singletonBlocks,
      definition(one.enclosing),
    ]),
    family: [each.superclass?.name, names(each.subclasses.filter(isWritten)), names(each.extends)],
    lines: [line(each, "instance"), line(each, "singleton")],
    mixins: [each.mixins.map(mixin), each.mixedInto.map(mixin)],
    methods: [each.methods.map(method), each.methodHistory.map(method), each.unknownMethods.map(at)],
    macros: each.macros.map((one) => [one.name, one.side, at(one.place), one.arguments, definition(one.definition)]),
    saved: each.savedMethods.map((one) => [one.name, one.side, one.variable, at(one.statement)]),
    variables: each.bodyVariables.map((one) => [one.name, at(one)]),
    uses: each.uses.map((one) => [one.kind, at(one.place), one.through]),
  }));
  // Those that the project does not name are made only now, from what it has mixed into their modules.
  const library = ["Range", "Symbol", "Rational"].map((name) => line(graph.find(name), "instance"));
  return { touched, declarations, library };
}
