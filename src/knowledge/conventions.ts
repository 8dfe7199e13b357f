/** How Ruby projects map names to paths. Names are compared without case, `_` or `-`, so acronyms need no table. */

export function normalized(text: string): string {
  return text.replace(/[_-]/g, "").toLowerCase();
}

/** `Admin::HTMLPage` and `admin/html_page.rb` both give `admin/htmlpage`. */
export function nameKey(name: string): string {
  return normalized(name).replaceAll("::", "/");
}

export function pathKey(path: string): string {
  return normalized(path.replace(/\.rb$/, ""));
}

export function endsWithKey(path: string, key: string): boolean {
  return path === key || path.endsWith(`/${key}`);
}

const AUTOLOAD_ROOT = /^$|(?:^|\/)(?:lib|app\/[^/]+(?:\/concerns)?)\/$/;

/** Whether an autoloader would look for this name in this file. */
export function isAutoloadPath(path: string, name: string): boolean {
  const [file, key] = [pathKey(path), nameKey(name)];
  return endsWithKey(file, key) && AUTOLOAD_ROOT.test(file.slice(0, -key.length));
}

/** Rails autoloads a top-level name from `app/` only if no gem has defined it, so a gem's namesake is not in use. */
export function isApplicationsName(path: string, name: string): boolean {
  return !name.includes("::") && path.startsWith("app/") && isAutoloadPath(path, name);
}

/** What `require` would be given to load this file, if it lies under a `lib` folder. */
export function featureOf(path: string): string | undefined {
  return /(?:^|\/)lib\/(.+)\.rb$/.exec(path)?.[1];
}

/** For the build script of an extension in C or the like, the `lib/` folder of the library that it extends. */
export function extendedLibrary(path: string): string | undefined {
  return path.endsWith("/extconf.rb") ? /^(.*\/)?ext\//.exec(path)?.[0].replace(/ext\/$/, "lib/") : undefined;
}

/** `lib/shop` for `lib/shop.rb` and for all that lies in `lib/shop/`. */
export function libraryOf(path: string): string | undefined {
  return /^(?:.*?\/)??lib\/[^/.]+(?=\.rb$|\/.*\.rb$)/.exec(path)?.[0];
}
