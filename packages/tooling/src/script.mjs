// Usage: script.mjs FILE.ts [ARGUMENTS]. Runs a script that may import any package's source.
import { resolve } from "node:path";
import { importBundled } from "./bundles.mjs";
import { buildKernels } from "./kernels.mjs";

buildKernels();
process.argv.splice(1, 2, resolve(process.argv[2]));
await importBundled(process.argv[1]);
