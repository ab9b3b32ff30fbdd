import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { root } from "./workspace.mjs";

/**
 * The names of the cases in a folder, sorted. A word chooses the case of that name or, if there is
 * none, all that start with it; no words choose all.
 * @param {string} folder
 * @param {string[]} [words]
 */
export function findCases(folder, words = []) {
  const files = readdirSync(folder).filter((file) => /^[\w-]+\.ts$/.test(file));
  const names = files.map((file) => basename(file, ".ts")).sort();
  if (words.length === 0) return names;
  return words.flatMap((word) => {
    const found = names.includes(word) ? [word] : names.filter((name) => name.startsWith(word));
    if (found.length > 0) return found;
    throw new Error(`There is no case "${word}". The cases are: ${names.join(", ")}.`);
  });
}

/**
 * Lends `use` a temporary folder that holds a copy of meshes/, as a user's project would.
 * @template Result
 * @param {(folder: string) => Result | Promise<Result>} use
 */
export async function withProjectFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), "weakform-"));
  try {
    cpSync(join(root, "meshes"), join(folder, "meshes"), { recursive: true });
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
