import type { Mesh } from "../core/index.ts";
import type { ControlVolumes } from "./control-volumes.ts";
import { MeshDual } from "./mesh-dual.ts";

/** The control volumes round the vertices of a mesh. */
export function voronoi(mesh: Mesh): ControlVolumes {
  return new MeshDual(mesh);
}
