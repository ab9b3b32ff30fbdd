export type {
  BoundaryPieces,
  ControlVolumes,
  FacePieces,
  PieceOptions,
  VolumePieces,
} from "./control-volumes.ts";
export { voronoi } from "./voronoi.ts";
