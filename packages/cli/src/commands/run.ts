import { statSync } from "node:fs";
import nodeModule from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import threads from "node:worker_threads";
import { describe, InputError } from "@weakform/diagnostics";

/** The loader is built as a file of its own, beside the command. */
const LOADER = new URL("loader.js", import.meta.url).href;

/** `weakform run FILE [ARGUMENTS]`: runs the program in this process, as Node would a script. */
export async function runCommand([file, ...args]: string[]): Promise<void> {
  if (file === undefined) throw new InputError("Name the program to run: weakform run FILE.ts");
  const path = resolve(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError(`There is no file ${describe(file)} to run (${path}).`);
  }
  if (/\.(geo|msh)$/i.test(file))
    throw new InputError(`${describe(file)} is a mesh and no program. Use weakform mesh for it.`);
  await registerLoader();
  passLoaderToWorkers();
  process.setSourceMapsEnabled(true);
  process.argv = [process.argv[0], path, ...args];
  await import(pathToFileURL(path).href);
}

async function registerLoader(): Promise<void> {
  // From Node 22.15 on, hooks can run on this thread, which saves starting another.
  if ("registerHooks" in nodeModule && typeof nodeModule.registerHooks === "function") {
    nodeModule.registerHooks(await import(LOADER));
  } else {
    nodeModule.register(LOADER);
  }
}

/** Hooks hold for one thread only, so a worker that runs TypeScript must register them again. */
function passLoaderToWorkers(): void {
  const source = `import { register } from "node:module"; register(${JSON.stringify(LOADER)});`;
  const flags = [
    "--enable-source-maps",
    `--import=data:text/javascript,${encodeURIComponent(source)}`,
  ];
  threads.Worker = class Worker extends threads.Worker {
    constructor(file: string | URL, options: threads.WorkerOptions = {}) {
      const isTypeScript = !options.eval && /\.m?ts$/.test(String(file));
      const execArgv = [...(options.execArgv ?? []), ...flags];
      super(file, isTypeScript ? { ...options, execArgv } : options);
    }
  };
  nodeModule.syncBuiltinESMExports();
}
