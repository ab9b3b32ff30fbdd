export { type Entities, range } from "./entities.ts";
export { findGroups, type Group, type GroupSelector } from "./groups.ts";
export { type CurvedCells, Mesh, type MeshData } from "./mesh.ts";
export { type PeriodicLink, type PeriodicPairs, representatives } from "./periodicity.ts";
export { lattice, localEntities, oppositeVertex, referenceMeasure } from "./simplex.ts";
export type { Topology } from "./topology.ts";
