// Installs the locked dependencies with the pinned pnpm, unless they are there already.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { manifest, root, run, unlessDone } from "./workspace.mjs";

const lock = readFileSync(join(root, "pnpm-lock.yaml"));
const fingerprint = createHash("sha256").update(lock).digest("hex");

await unlessDone(join(root, "node_modules/.installed"), fingerprint, () => {
  const flags = "--frozen-lockfile --ignore-scripts --config.confirmModulesPurge=false";
  // On Windows npx is a batch file, which only a shell can start.
  run(`npx --yes ${manifest.packageManager} install ${flags}`, [], { shell: true });
});
