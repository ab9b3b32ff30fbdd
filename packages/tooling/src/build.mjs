// Usage: build.mjs [node | kernels]. Without a word, it builds everything that is published.
import { buildKernels } from "./kernels.mjs";
import { buildAll, buildForNode } from "./package.mjs";

const [part] = process.argv.slice(2);
if (part === "kernels") buildKernels();
else if (part === "node") await buildForNode();
else await buildAll();
