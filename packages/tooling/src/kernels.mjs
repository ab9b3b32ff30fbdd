import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./workspace.mjs";

/** Runs each package's own build.mjs, which compiles the WebAssembly kernels that it imports. */
export function buildKernels() {
  for (const name of readdirSync(join(root, "packages"))) {
    const script = join(root, "packages", name, "build.mjs");
    if (existsSync(script)) run(process.execPath, [script]);
  }
}
