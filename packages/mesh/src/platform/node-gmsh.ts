import { spawn } from "node:child_process";
import { access, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, InputError, warn } from "@weakform/diagnostics";
import { absolutePath, fileFailure, readBytes } from "./node-files.ts";

/** Meshes a `.geo` file with the gmsh program, and gives the bytes of the `.msh` file. */
export async function runGmsh(
  geometry: string | URL,
  parameters: Readonly<Record<string, number | string>>,
): Promise<Uint8Array> {
  // An absolute path cannot be mistaken for an option.
  const path = absolutePath(geometry);
  await access(path).catch(fileFailure("read", path));
  const settings = Object.entries(parameters).flatMap(([name, value]) => [
    typeof value === "number" ? "-setnumber" : "-setstring",
    name,
    String(value),
  ]);
  const folder = await mkdtemp(join(tmpdir(), "weakform-"));
  try {
    const output = join(folder, "mesh.msh");
    const options = ["-3", "-format", "msh41", "-bin", "-v", "2", "-o", output];
    report(path, await run([...settings, path, ...options]));
    return await readBytes(output);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

interface Outcome {
  readonly status: number | string | null;
  readonly log: string;
}

function run(args: string[]): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const child = spawn("gmsh", args, { stdio: ["ignore", "ignore", "pipe"] });
    let log = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      if (log.length < 100_000) log += text;
    });
    child.on("close", (code, signal) => resolve({ status: code ?? signal, log }));
    child.on("error", (cause) => {
      const advice =
        'Install it ("apt install gmsh", "brew install gmsh" or https://gmsh.info) ' +
        "and put it on the PATH, or read a .msh file instead.";
      const message = `A .geo file needs the gmsh program, which did not start. ${advice}`;
      reject(new InputError(message, { cause }));
    });
  });
}

/** Throws gmsh's first errors, or passes on its first warnings. */
function report(path: string, { status, log }: Outcome): void {
  const lines = stripVTControlCharacters(log).split(/\r?\n/);
  // gmsh ends with a summary, set off by dashes, that repeats what it has said.
  const summary = lines.findIndex((line) => line.endsWith("-----"));
  const said = (kind: string): string[] =>
    (summary < 0 ? lines : lines.slice(0, summary))
      .filter((line) => line.startsWith(kind))
      .slice(0, 5)
      .map((line) => line.replace(/^\w+\s*: /, "").replace(/\p{Cc}/gu, " "));
  const errors = said("Error");
  if (status !== 0 || errors.length > 0) {
    const cause = errors.join("\n") || `It ended with status ${status}.`;
    throw new InputError(`gmsh could not mesh ${describe(path)}:\n${cause}`);
  }
  for (const warning of said("Warning")) warn(`gmsh warns: ${warning}`);
}
