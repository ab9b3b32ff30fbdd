export {
  type CellPoints,
  type CellVelocity,
  Characteristics,
  type TrajectoryEnds,
} from "./characteristics.ts";
export { type Locator, locator } from "./locator.ts";
export { SegmentTracer } from "./segment-tracer.ts";
