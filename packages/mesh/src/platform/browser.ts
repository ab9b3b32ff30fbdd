import { InputError } from "@weakform/diagnostics";

export { download as readBytes } from "./download.ts";

/** A browser has no files to write. */
export async function writeWhole(_path: string | URL, _parts: Iterable<string>): Promise<void> {
  throw new InputError("Writing a mesh file needs Node: a browser has no file system.");
}

/** A browser cannot start gmsh. */
export async function runGmsh(
  _geometry: string | URL,
  _parameters: Readonly<Record<string, number | string>>,
): Promise<Uint8Array> {
  throw new InputError("A browser cannot start gmsh. Mesh the .geo file first, and read the .msh.");
}
