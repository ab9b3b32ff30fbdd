export { type FieldValues, interpolate, interpolateInto, project } from "./interpolate.ts";
export { dofsOf, entityStencils } from "./interpolator.ts";
export { reconstruct } from "./reconstruct.ts";
