import { describe, requireKnownOptions, requirePositive } from "@weakform/diagnostics";
import { readBytes } from "#platform";
import type { Mesh } from "../core/index.ts";
import { buildMesh } from "./build/build-mesh.ts";
import { parseMsh } from "./parse/parse-msh.ts";

/** The path or URL of a `.msh` file, or its bytes. */
export type GmshSource = string | URL | Uint8Array | ArrayBuffer;

/** How to read a gmsh file. */
export interface GmshOptions {
  /** Multiplies every coordinate: 1e-9 for a mesh in nanometres. */
  readonly scale?: number;
  /** The mesh is the meridian half-plane of a body of revolution, and x is the radius. */
  readonly axisymmetric?: boolean;
}

/** Reads a gmsh mesh. */
export async function readGmsh(source: GmshSource, options: GmshOptions = {}): Promise<Mesh> {
  requireKnownOptions("readGmsh", options, ["scale", "axisymmetric"]);
  const { scale = 1, axisymmetric = false } = options;
  requirePositive("scale", scale);
  const named = typeof source === "string" || source instanceof URL;
  const label = named ? describe(String(source)) : "The mesh file";
  const bytes = named ? await readBytes(source) : new Uint8Array(source);
  return buildMesh(parseMsh(bytes, label, false), { label, scale, axisymmetric }).mesh;
}
