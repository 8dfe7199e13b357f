/** The files of a project that has one gem, `anvil`, installed at this version. */
export function withAnvil(source, version = "1.0.0") {
  return {
    Gemfile: 'gem "anvil"\n',
    "Gemfile.lock": `GEM\n  specs:\n    anvil (${version})\n`,
    [`${anvilFolder(version)}/lib/anvil.rb`]: source,
  };
}

export function anvilFolder(version = "1.0.0") {
  return `vendor/bundle/ruby/3.4.0/gems/anvil-${version}`;
}
