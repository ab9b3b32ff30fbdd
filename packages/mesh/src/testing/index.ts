export { checkMesh } from "./check-mesh.ts";
export {
  cellsWhere,
  distance,
  positionOf,
  randomReference,
  sector,
  unitBox,
  warped,
  without,
} from "./shapes.ts";
export { curvedBy, jittered, type PointMap, randomNumbers, shuffled } from "./variants.ts";
