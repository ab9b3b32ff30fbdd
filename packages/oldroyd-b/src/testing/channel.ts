import { type Vector, vector, y } from "@weakform/assembly";
import { type Flow, type FlowOptions, flow } from "@weakform/flow";
import { rectangle } from "@weakform/mesh";
import { oldroydB } from "../index.ts";

/** The options of a fluid with a total viscosity of 1, and no inertia. */
export const SOLUTION = {
  solventViscosity: 0.59,
  polymerViscosity: 0.41,
  relaxationTime: 1,
  density: 0,
};

/** Poiseuille's profile of mean speed 1 between y = −1 and 1. */
export const PARABOLA: Vector = vector(y.pow(2).times(-1.5).plus(1.5), 0);

/** The upper half of that channel, of length 2. By default the fluid is Oldroyd-B. */
export function halfChannel({ boundaries, ...options }: Partial<FlowOptions> = {}): Flow {
  return flow({
    mesh: rectangle({ size: [2, 1], cells: [3, 8] }),
    fluid: oldroydB(SOLUTION),
    boundaries: {
      left: { type: "velocity", value: PARABOLA },
      right: { type: "open" },
      bottom: { type: "slip" },
      ...boundaries,
    },
    ...options,
  });
}

/** The largest difference between two numbers, vectors or tensors, over the largest entry of the second. */
export function mismatch(found: unknown, wanted: unknown): number {
  const [a, b] = [found, wanted].map((value) => [value].flat(2) as number[]);
  const differences = b.map((entry, k) => Math.abs(a[k] - entry));
  return Math.max(...differences) / Math.max(...b.map(Math.abs));
}
