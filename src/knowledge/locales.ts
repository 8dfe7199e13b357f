/** How projects keep their translations. */

const TRANSLATIONS_FOLDER = /(?:^|\/)(?:locales?|i18n|translations)\//;
const LOCALE = /^([a-z]{2})(?:[-_][A-Za-z\d]{2,4})*$/;

/** The ISO 639-1 codes that Rails projects use, but for those that are as likely a setting: `id`, `to`, `as`, `no`. */
const LANGUAGES: ReadonlySet<string> = new Set(
  `af ar az be bg bn bs ca cs cy da de el en eo es et eu fa fi fr fy ga gd gl he hi hr hu hy it ja ka kk km kn ko lt lv
   mk ml mn mr ms nb ne nl nn pa pl pt ro ru sk sl sq sr sv sw ta te th tl tr uk ur uz vi zh`.split(/\s+/),
);

export function isTranslationsPath(path: string): boolean {
  return TRANSLATIONS_FOLDER.test(path);
}

/** Such as `en` or `pt-BR`. */
export function isLocaleCode(key: string): boolean {
  return LANGUAGES.has(LOCALE.exec(key)?.[1] ?? "");
}
