import { existsSync, readFileSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, SolverError } from "@weakform/diagnostics";

/** Failures to load a program, whose message says all and whose stack is Node's own. */
const LOADING_FAULTS = new Set(["ERR_INVALID_TYPESCRIPT_SYNTAX", "ERR_MODULE_NOT_FOUND"]);

/** `at name (FILE:LINE:COLUMN)` and `at FILE:LINE:COLUMN`, either perhaps with `async`. */
const FRAME = /^\s+at (?:async )?(?:[^(/\\]* \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/;

/** This module is built into a subfolder of the folder that holds all of our code. */
const OWN_FOLDER = fileURLToPath(new URL("../", import.meta.url));

/**
 * One message, with the user's own line, for an error that the user can act on. Any other error is
 * a fault in someone's code, which needs its whole stack, and gives `undefined`.
 */
export function explain(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const headline = `${error.name}: ${error.message}`;
  if (error instanceof InputError || error instanceof SolverError) {
    return headline + quoteUsersLine(error);
  }
  return "code" in error && LOADING_FAULTS.has(String(error.code)) ? headline : undefined;
}

function quoteUsersLine(error: Error): string {
  for (const frame of error.stack?.split("\n") ?? []) {
    const [place, line, column] = FRAME.exec(frame)?.slice(1).filter(Boolean) ?? [];
    const file = place?.startsWith("file:") ? fileURLToPath(place) : place;
    if (file === undefined || !isUsersFile(file)) continue;
    const text = readFileSync(file, "utf8").split("\n")[Number(line) - 1] ?? "";
    return `\n\n  at ${relative(".", file)}:${line}:${column}\n    ${text.trim()}`;
  }
  // When no frame of the user's was waiting for this error, its cause may still have one.
  return error.cause instanceof Error ? quoteUsersLine(error.cause) : "";
}

function isUsersFile(file: string): boolean {
  const installed = file.startsWith(OWN_FOLDER) || /[\\/]node_modules[\\/]/.test(file);
  return isAbsolute(file) && !installed && existsSync(file);
}
