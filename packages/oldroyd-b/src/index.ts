export * from "./fluids/fluids.ts";
export type { RelaxationLaw } from "./fluids/laws.ts";
export type { ViscoelasticFluid } from "./fluids/polymer.ts";
export * from "./rheometry/material-functions.ts";
export * from "./schemes/diffusive-characteristics/scheme.ts";
export * from "./schemes/free-energy/scheme.ts";
export * from "./transformed/schemes.ts";
