export { type BoundaryLayerOptions, boundaryLayers } from "./boundary-layers.ts";
export { arc, type Curve, circle, curve, line } from "./curves.ts";
export type { Shape } from "./drawing.ts";
export { repairDelaunay, type SmoothOptions, smooth } from "./improve.ts";
export { type TriangulateOptions, triangulate } from "./triangulate.ts";
