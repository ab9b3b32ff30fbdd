export { arc, type Curve, circle, curve, line } from "./curves.ts";
export type { Shape } from "./drawing.ts";
export { type TriangulateOptions, triangulate } from "./triangulate.ts";
