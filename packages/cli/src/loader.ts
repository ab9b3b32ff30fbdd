// Node's module hooks for a user's TypeScript. They never wait, so they serve both as the
// synchronous hooks of recent versions of Node and as the asynchronous ones of Node 20.
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import type * as Esbuild from "esbuild";

type Context = { readonly parentURL?: string };
type Next<Result> = (name: string, context: Context) => Result;
type Loaded = { format: "module"; source: string; shortCircuit: true };

const TYPESCRIPT = /^file:[^?#]*\.m?ts([?#]|$)/;

/**
 * Our own modules are handed over as text. Node would move their bytes between threads, which detaches
 * a buffer, and V8 then slows down every typed array in the process.
 */
const OWN_FILES = new URL("..", import.meta.url).href;

/** Finds `weakform` in the running copy, so that there is only one, and files as TypeScript does. */
export function resolve<Result>(specifier: string, context: Context, next: Next<Result>): Result {
  if (/^weakform(\/|$)/.test(specifier)) {
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
  const { parentURL } = context;
  if (!/^\.\.?(\/|$)/.test(specifier) || !parentURL || !TYPESCRIPT.test(parentURL)) {
    return next(specifier, context);
  }
  const candidates = [
    specifier,
    specifier.replace(/\.(m?)js$/, ".$1ts"),
    ...[".ts", ".js", "/index.ts", "/index.js"].map((ending) => specifier + ending),
  ];
  const found = candidates.find((candidate) => isFile(new URL(candidate, parentURL)));
  return next(found ?? specifier, context);
}

/** Loads TypeScript as an ES module, whatever the nearest package.json says. */
export function load<Result>(url: string, context: Context, next: Next<Result>): Result | Loaded {
  if (url.startsWith(OWN_FILES))
    return { format: "module", source: readFileSync(new URL(url), "utf8"), shortCircuit: true };
  if (!TYPESCRIPT.test(url)) return next(url, context);
  return { format: "module", source: compile(url), shortCircuit: true };
}

function isFile(url: URL): boolean {
  try {
    return statSync(url).isFile();
  } catch {
    return false;
  }
}

function compile(url: string): string {
  const path = fileURLToPath(url);
  try {
    return loadEsbuild().transformSync(readFileSync(path, "utf8"), {
      loader: "ts",
      target: `node${process.versions.node}`,
      sourcefile: url,
      sourcemap: "inline",
    }).code;
  } catch (error) {
    const [{ text = "", location = null } = {}] = (error as Esbuild.TransformFailure).errors ?? [];
    if (!location) throw error;
    const place = `${relative(".", path)}:${location.line}:${location.column + 1}`;
    const fault = new SyntaxError(`${text}\n\n  at ${place}\n    ${location.lineText.trim()}`);
    throw Object.assign(fault, { code: "ERR_INVALID_TYPESCRIPT_SYNTAX" });
  }
}

/** Without its worker thread, esbuild starts sooner and leaves no process beside a long run. */
function loadEsbuild(): typeof Esbuild {
  process.env.ESBUILD_WORKER_THREADS ??= "0";
  return createRequire(import.meta.url)("esbuild");
}
