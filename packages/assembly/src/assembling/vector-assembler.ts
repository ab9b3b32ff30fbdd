import { range } from "@weakform/mesh";
import { Kernel, tabulateJet } from "../compiler/kernel.ts";
import { Program } from "../compiler/program.ts";
import type { Patch } from "../integration/patch.ts";
import type { Plan } from "../integration/plan.ts";
import { runScatters, type Scatter } from "./scatter.ts";
import {
  type Arguments,
  type Factor,
  type Slot,
  testFactors,
  unknownsOf,
  widthOf,
} from "./slots.ts";

/** Compiles integrals that are linear in the test functions, and gives a function that assembles them. */
export function vectorAssembler(
  plans: readonly Plan[],
  tests: Arguments,
): (out: Float64Array) => void {
  const scatters = plans.flatMap((plan) => {
    const { slots, factors } = testFactors(plan, tests);
    if (factors.length === 0) return [];
    const program = new Program(factors.map(({ coefficients }) => coefficients[0]));
    return plan.patches.map((patch) => vectorScatter(program, patch, slots, factors));
  });
  return (out) => runScatters(scatters, out);
}

/** bᵢ = Σ over points and jets of weight · φᵢ · coefficient. */
function vectorScatter(program: Program, patch: Patch, slots: Slot[], factors: Factor[]): Scatter {
  const kernel = new Kernel(program, patch);
  const first = kernel.allocateRows(widthOf(slots));
  for (const slot of slots) {
    const { size } = slot.carrier.basis;
    const own = factors.filter((factor) => factor.slot === slot);
    const tables = own.map(({ jet }) => tabulateJet(jet, patch));
    for (let i = 0; i < size; i++) {
      for (const [k, { coefficients }] of own.entries()) {
        for (const [point, weight] of patch.weights.entries()) {
          kernel.contraction.add(
            weight * tables[k][point * size + i],
            program.layout.rowOf(coefficients[0], point),
          );
        }
      }
      kernel.contraction.store(first + slot.start + i);
    }
  }
  return {
    kernel,
    rows: range(widthOf(slots)).map((k) => first + k),
    targets: unknownsOf(slots, patch),
  };
}
