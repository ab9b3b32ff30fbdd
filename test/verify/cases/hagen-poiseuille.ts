import { pipeFlow } from "../../../packages/flow/src/testing/pipe.ts";
import type { VerificationCase } from "../case.ts";

/** Quadratic elements hold the solution, so only round-off is left. */
const EXACT = 1e-10;

export default {
  title: "Hagen-Poiseuille flow",
  description:
    "Water in a pore of radius 5 nm and length 20 nm between two open ends 1 bar apart, in SI " +
    "units. Quadratic Taylor-Hood elements on an unstructured axisymmetric mesh, 20 cells across.",
  async run() {
    const { comparisons, error } = await pipeFlow(20);
    const source = "u = Δp (R² − r²) / (4 μ L)";
    return [
      {
        quantity: "Relative L² error of the velocity",
        reference: 0,
        source,
        value: error,
        tolerance: { absolute: EXACT },
      },
      ...Object.entries(comparisons).map(([quantity, [value, reference]]) => ({
        quantity,
        reference,
        source,
        value,
        tolerance: { relative: EXACT },
      })),
    ];
  },
} satisfies VerificationCase;
