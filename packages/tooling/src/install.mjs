// Installs the locked dependencies with the pinned pnpm, unless they are there already.
// With --keep, any installation will do: for a git URL, npm has just made one of its own.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { manifest, root, run, unlessDone } from "./workspace.mjs";

function install() {
  const flags =
    "--frozen-lockfile --ignore-scripts --prod=false --config.confirmModulesPurge=false";
  // On Windows npx is a batch file, which only a shell can start.
  run(`npx --yes ${manifest.packageManager} install ${flags}`, [], { shell: true });
}

const installed = existsSync(join(root, "node_modules/typescript"));
if (!(installed && process.argv.includes("--keep"))) {
  const lock = readFileSync(join(root, "pnpm-lock.yaml"));
  const fingerprint = createHash("sha256").update(lock).digest("hex");
  await unlessDone(join(root, "node_modules/.installed"), fingerprint, install);
}
