import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

// Debian's python3-vtk9 installs for this Python, which need not be the first on the path.
const PYTHON = process.env.VTK_PYTHON ?? "/usr/bin/python3";
const SCRIPT = fileURLToPath(new URL("read.py", import.meta.url));

/** What VTK finds in each file; read.py describes the requests. Throws if VTK is missing or complains. */
export function readWithVtk(...requests) {
  const input = JSON.stringify(requests);
  const run = spawnSync(PYTHON, [SCRIPT], { input, encoding: "utf8", maxBuffer: Infinity });
  if (run.status === 0) return JSON.parse(run.stdout);
  throw new Error(
    `VTK did not read the files. It needs python3-vtk9, or VTK_PYTHON set to a Python that has it.\n${run.stderr ?? run.error}`,
  );
}
