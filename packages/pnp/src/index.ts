export type { Activity, ActivitySetting } from "./activities/activity.ts";
export { type Electrolyte, electrolyte } from "./electrolyte.ts";
export * from "./electrostatics/electrostatics.ts";
export { gaussLaw } from "./electrostatics/poisson.ts";
export type * from "./options.ts";
export { entropyVariables } from "./schemes/entropy-variables/index.ts";
export type { ElectrolyteMeasures, ElectrolyteScheme } from "./schemes/scheme.ts";
export type { ElectrolyteState } from "./state.ts";
