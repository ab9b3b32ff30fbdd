import { InputError } from "@weakform/diagnostics";

export { download as readBytes } from "./download.ts";

/** A browser cannot start gmsh. */
export async function runGmsh(
  _geometry: string | URL,
  _parameters: Readonly<Record<string, number | string>>,
): Promise<Uint8Array> {
  throw new InputError("A browser cannot start gmsh. Mesh the .geo file first, and read the .msh.");
}
