import type { FlowOptions } from "@weakform/flow";
import type { Mesh } from "@weakform/mesh";
import {
  diffusiveCharacteristics,
  freeEnergy,
  logConformation,
  plainConformation,
  semiLagrangian,
  squareRoot,
  tanhConformation,
} from "../index.ts";

/** A scheme in the tests that every scheme goes through. */
export interface SchemeCase {
  readonly name: string;
  /** What to add to the options of `flow`: the scheme, and a split mesh or elements if it needs them. */
  options(mesh: Mesh): Partial<FlowOptions>;
  /** The order of its error when the cells and the step shrink together. */
  readonly order: 1 | 2;
}

/** One line for each scheme, and for each variant that has code of its own. */
export const SCHEMES: readonly SchemeCase[] = [
  { name: "logConformation", order: 2, options: () => ({ scheme: logConformation() }) },
  { name: "plainConformation", order: 2, options: () => ({ scheme: plainConformation() }) },
  { name: "tanhConformation", order: 2, options: () => ({ scheme: tanhConformation() }) },
  { name: "freeEnergy", order: 1, options: () => ({ scheme: freeEnergy() }) },
  {
    name: "freeEnergy along characteristics",
    order: 1,
    options: () => ({ scheme: freeEnergy({ form: "conformation", transport: "characteristics" }) }),
  },
  {
    name: "freeEnergy in Lie form",
    order: 1,
    options: () => ({ scheme: freeEnergy({ form: "lie" }) }),
  },
  {
    name: "freeEnergy with a linear stress",
    order: 1,
    options: () => ({ scheme: freeEnergy({ stress: "linear", pair: "P1/P0" }) }),
  },
  {
    name: "diffusiveCharacteristics",
    order: 1,
    options: () => ({ scheme: diffusiveCharacteristics() }),
  },
  {
    name: "diffusiveCharacteristics by vertex",
    order: 1,
    options: () => ({ scheme: diffusiveCharacteristics({ variant: "vertex" }) }),
  },
  {
    name: "diffusiveCharacteristics upwinded",
    order: 1,
    options: () => ({
      scheme: diffusiveCharacteristics({ variant: "vertex", transport: "upwind" }),
    }),
  },
  { name: "squareRoot", order: 1, options: () => ({ scheme: squareRoot() }) },
  {
    name: "squareRoot, implicit",
    order: 1,
    options: () => ({ scheme: squareRoot({ stepping: "implicit" }) }),
  },
  {
    name: "squareRoot, split",
    order: 1,
    options: () => ({ scheme: squareRoot({ stepping: "splitting" }) }),
  },
  { name: "semiLagrangian", order: 1, options: () => ({ scheme: semiLagrangian() }) },
];
