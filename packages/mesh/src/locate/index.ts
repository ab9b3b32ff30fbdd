export { type Locator, locator } from "./locator.ts";
export { SegmentTracer } from "./segment-tracer.ts";
