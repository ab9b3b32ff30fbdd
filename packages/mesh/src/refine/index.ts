export { barycentricSplit } from "./barycentric-split.ts";
export { type RefineOptions, refine } from "./refine.ts";
export { type Ancestry, ancestry } from "./subdivide.ts";
