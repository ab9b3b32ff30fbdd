export * from "./fluids/fluids.ts";
export type { RelaxationLaw } from "./fluids/laws.ts";
export type { ViscoelasticFluid } from "./fluids/polymer.ts";
export * from "./rheometry/material-functions.ts";
export * from "./schemes/diffusive-characteristics/scheme.ts";
export * from "./schemes/free-energy/scheme.ts";
export { semiLagrangian } from "./schemes/semi-lagrangian/scheme.ts";
export { type SquareRootOptions, squareRoot } from "./schemes/square-root/scheme.ts";
export * from "./transformed/schemes.ts";
