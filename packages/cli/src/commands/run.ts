import { statSync } from "node:fs";
import nodeModule from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, InputError } from "@weakform/diagnostics";

/** `weakform run FILE [ARGUMENTS]`: runs the program in this process, as Node would a script. */
export async function runCommand([file, ...args]: string[]): Promise<void> {
  if (file === undefined) throw new InputError("Name the program to run: weakform run FILE.ts");
  const path = resolve(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError(`There is no file ${describe(file)} to run (${path}).`);
  }
  await registerLoader();
  process.setSourceMapsEnabled(true);
  process.argv = [process.argv[0], path, ...args];
  await import(pathToFileURL(path).href);
}

async function registerLoader(): Promise<void> {
  // The loader is built as a file of its own, beside the command.
  const loader = new URL("loader.js", import.meta.url).href;
  // From Node 22.15 on, hooks can run on this thread, which saves starting another.
  if ("registerHooks" in nodeModule && typeof nodeModule.registerHooks === "function") {
    nodeModule.registerHooks(await import(loader));
  } else {
    nodeModule.register(loader);
  }
}
