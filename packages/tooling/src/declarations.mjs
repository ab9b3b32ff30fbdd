import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { entryPoints } from "./bundles.mjs";
import { root, run, writeWhole } from "./workspace.mjs";

const SPECIFIER = /(?<=\b(?:from |import |import\(|declare module )["'])[^"'\n]+(?=["'])/g;
const COMMENT_LINE = /^\s*\/?\*/;

/**
 * Writes to dist/types the declarations that the entry points reach. They refer to each other by
 * relative `.js` paths, the one form that every module resolution follows.
 */
export function buildDeclarations() {
  const emitted = mkdtempSync(join(tmpdir(), "weakform-types-"));
  const target = join(root, "dist/types");
  try {
    const tsc = join(root, "node_modules/typescript/bin/tsc");
    run(process.execPath, [tsc, "--project", "tsconfig.types.json", "--outDir", emitted]);
    rmSync(target, { recursive: true, force: true });
    const entries = Object.keys(entryPoints()).map((name) => `weakform/src/${name}`);
    // Iteration over a set also visits what is added on the way.
    const modules = new Set(entries);
    for (const module of modules) {
      const text = readFileSync(join(emitted, `${module}.d.ts`), "utf8");
      writeWhole(join(target, `${module}.d.ts`), relink(text, module, modules));
    }
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}

/**
 * Rewrites the specifiers in one module's declarations, and adds their modules to `reached`.
 * @param {string} text
 * @param {string} module
 * @param {Set<string>} reached
 */
function relink(text, module, reached) {
  /** @param {string} specifier */
  const rewrite = (specifier) => {
    const imported = resolve(specifier, module);
    if (imported === undefined) return specifier;
    reached.add(imported);
    const path = posix.relative(posix.dirname(module), imported);
    return `${path.startsWith(".") ? "" : "./"}${path}.js`;
  };
  return text
    .split("\n")
    .map((line) => (COMMENT_LINE.test(line) ? line : line.replace(SPECIFIER, rewrite)))
    .join("\n");
}

/**
 * The module that a specifier names, as its path below packages/ without the ending, if it is ours.
 * @param {string} specifier
 * @param {string} importer
 */
function resolve(specifier, importer) {
  const [scope, name] = specifier.split("/");
  if (scope === "@weakform") return `${name}/src/index`;
  // Both platforms export the same names, and this one needs no types of Node's.
  if (specifier === "#platform") return `${importer.split("/")[0]}/src/platform/browser`;
  if (!specifier.startsWith(".")) return undefined;
  return posix.join(posix.dirname(importer), specifier).replace(/\.[jt]s$/, "");
}
