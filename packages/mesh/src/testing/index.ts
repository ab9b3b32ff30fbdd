export { checkMesh } from "./check-mesh.ts";
export { curvedBy, jittered, type PointMap, randomNumbers, shuffled } from "./variants.ts";
