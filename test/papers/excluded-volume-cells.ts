// The closed cells of Siddiqua, Wang and Zhou (2018), in their dimensionless form.
import { conditional, integrate, lessThan, x } from "@weakform/assembly";
import { type ControlVolumes, line, type Mesh, triangulate } from "@weakform/mesh";
import { electrolyte, excludedVolume, slotboom } from "@weakform/pnp";
import { uniformCells } from "./cell-centres.ts";

/** Counter-ions in the unit square, two of whose sides are charged. */
export function chargedCorner(volumes: ControlVolumes, { alpha = 4, explicit = false } = {}) {
  return electrolyte({
    mesh: volumes.mesh,
    units: "dimensionless",
    permittivity: 1,
    species: { c: { valence: 1, diffusivity: 1, bulk: 2 } },
    boundaries: {
      right: { type: "wall", surfaceCharge: -1 },
      bottom: { type: "wall", surfaceCharge: -1 },
    },
    activity: alpha === 0 ? undefined : excludedVolume({ volumes: alpha }),
    scheme: slotboom({ volumes, explicit }),
  });
}

/** The paper's free energy has c ln c where ours has c (ln c − 1), so it is higher by the amount. */
export const CORNER_AMOUNT = 2;

/** Unstructured triangles in a square, with its sides named. */
export function triangulatedSquare(width: number, size: number): Mesh {
  const [a, b, c, d] = [
    [0, 0],
    [width, 0],
    [width, width],
    [0, width],
  ] as [number, number][];
  return triangulate({
    outline: { bottom: line(a, b), right: line(b, c), top: line(c, d), left: line(d, a) },
    size,
  });
}

/** The step that an explicit scheme names when it refuses one of length 1. */
export async function namedSafeStep(problem: ReturnType<typeof chargedCorner>): Promise<number> {
  const refusal = await problem.evolve({ until: 1, step: 1 }).then(() => "", String);
  return Number(refusal.match(/A safe step is (\S+)\./)?.[1]);
}

/** The largest rise from one step to the next. */
export function largestRise(history: readonly { freeEnergy: number }[]): number {
  return history
    .slice(1)
    .reduce(
      (most, { freeEnergy }, k) => Math.max(most, freeEnergy - history[k].freeEnergy),
      -Infinity,
    );
}

/** The charge in the left half of a binary electrolyte between oppositely charged walls, at a time. */
export async function halfCellCharge(until: number, { explicit = false } = {}): Promise<number> {
  const volumes = uniformCells(1, 2, 100, { origin: -1 });
  const { state } = await electrolyte({
    mesh: volumes.mesh,
    units: "dimensionless",
    permittivity: 1,
    species: {
      plus: { valence: 1, diffusivity: 1, bulk: 1 },
      minus: { valence: -1, diffusivity: 1, bulk: 1 },
    },
    boundaries: {
      left: { type: "wall", surfaceCharge: -0.1 },
      right: { type: "wall", surfaceCharge: 0.1 },
    },
    activity: excludedVolume({ volumes: 8 }),
    scheme: slotboom({ volumes, explicit }),
  }).evolve(explicit ? { until, step: 2e-5 } : { until, tolerance: 1e-5 });
  const { plus, minus } = state.concentration;
  return integrate(conditional(lessThan(x, 0), plus.minus(minus), 0).dx({ volumes }));
}
