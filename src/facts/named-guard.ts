/** A feature check of any form, known by its naming the very method that it guards. */

/** `:name`, `:@name`, `defined?(name)` and `has?("name")`. A key, as in `options[:name]`, is a setting instead. */
const NAMED = /(?:(?<![\w:[]):|\bdefined\?[( ]+|\?[( ]+["'])@?([a-z_]\w*[?!]?)/g;
const DEFINES = [
  String.raw`def +(?:[\w:]+\.)?`,
  `(?:alias(?:_method)?|define_(?:singleton_)?method)[( ]+[:"']?`,
  String.raw`attr(?:_reader|_writer|_accessor)?[( ]+(?:[:"'\w]+, *)*[:"']`,
].join("|");

export function namesWhatItGuards(test: string, branch: string): boolean {
  const names = [...test.matchAll(NAMED)].map(([, name = ""]) => name.replace("?", "\\?"));
  return names.length > 0 && new RegExp(`\\b(?:${DEFINES})(?:${names.join("|")})(?![\\w?!])`).test(branch);
}
