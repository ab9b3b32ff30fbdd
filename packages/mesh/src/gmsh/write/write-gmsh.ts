import { describe, InputError } from "@weakform/diagnostics";
import { writeWhole } from "#platform";
import { Mesh } from "../../core/index.ts";
import { encodeMsh } from "./encode-msh.ts";

/**
 * Writes a mesh as MSH 4.1 text, whole or not at all. `readGmsh` gives back its numbering, groups,
 * curved cells and periodic sides; the format has no place for `axisymmetric`.
 */
export async function writeGmsh(path: string | URL, mesh: Mesh): Promise<void> {
  if (!(typeof path === "string" || path instanceof URL) || !(mesh instanceof Mesh)) {
    throw new InputError(
      `writeGmsh takes a path and a mesh, but got ${describe(path)} and ${describe(mesh)}.`,
    );
  }
  await writeWhole(path, chunks(encodeMsh(mesh)));
}

/** Joins lines into pieces that are worth a call to the system. */
function* chunks(lines: Iterable<string>): Iterable<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < 1 << 18) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
