import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages/", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@weakform\/(.+)$/, replacement: `${packages}$1/src/index.ts` },
      { find: /^weakform\/(.+)$/, replacement: `${packages}weakform/src/$1.ts` },
      { find: /^weakform$/, replacement: `${packages}weakform/src/index.ts` },
    ],
  },
  test: {
    // Loading the packages afresh for every file would take longer than most tests do.
    isolate: false,
    maxWorkers: "100%",
    include: ["packages/**/*.test.ts", "test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "test/interop/**"],
    // A guard against hangs only: speed is judged by the benchmarks.
    testTimeout: 180_000,
  },
});
