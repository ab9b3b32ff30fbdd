// The examples of Lv and Lu (2024), J. Comput. Phys. 113169.
import {
  atTime,
  createMesh,
  div,
  dot,
  exp,
  grad,
  h1Norm,
  integrate,
  lagrange,
  log,
  type Mesh,
  rectangle,
  refine,
  type Scalar,
  space,
  time,
  transfer,
  x,
  y,
} from "weakform";
import {
  type Electrolyte,
  type ElectrolyteScheme,
  type ElectrolyteState,
  electrolyte,
} from "weakform/pnp";

const PERMITTIVITY = 0.01;

/** The cations at the cathode of Example 4 at equilibrium, from the Poisson-Boltzmann equation. */
export const WALL_CONCENTRATION = 23.82368;

/** A strip of square cells from one electrode of Example 4 to the other. */
export function strip(cells: number, across = 2): Mesh {
  return rectangle({ size: [across / cells, 1], cells: [across, cells] });
}

/** Example 4: a blocking cell under four thermal voltages. */
export function blockingCell(mesh: Mesh, scheme: ElectrolyteScheme): Electrolyte<"p" | "n"> {
  return electrolyte({
    mesh,
    units: "dimensionless",
    permittivity: PERMITTIVITY,
    species: {
      p: { valence: 1, diffusivity: 1, bulk: 3.5 },
      n: { valence: -1, diffusivity: 1, bulk: 3.5 },
    },
    boundaries: {
      bottom: { type: "electrode", potential: 0 },
      top: { type: "electrode", potential: 4 },
    },
    scheme,
  });
}

/** The mean of the cations along the cathode. */
export function atCathode({ mesh, concentration }: ElectrolyteState): number {
  return integrate(concentration.p.ds("bottom")) / mesh.measure("bottom");
}

/** The mean of Σ c ln c + ρ φ − ½ ε |∇φ|², which falls. The paper's energy omits the electrodes' work. */
export function grandEnergy({
  mesh,
  potential,
  concentration: { p, n },
}: ElectrolyteState): number {
  const field = dot(grad(potential), grad(potential)).times(PERMITTIVITY / 2);
  const mixing = p.times(log(p)).plus(n.times(log(n)));
  return integrate(mixing.plus(p.minus(n).times(potential)).minus(field).dx()) / mesh.measure();
}

/** A made-up solution, with the time derivatives of its concentrations. */
export interface Manufactured {
  readonly potential: Scalar;
  readonly concentrations: readonly Scalar[];
  readonly rates: readonly Scalar[];
  /** A vertex around which errors need a subdivided quadrature. */
  readonly singularity?: readonly number[];
}

const squaredRadius = x.pow(2).plus(y.pow(2));
const peak = exp(time).over(squaredRadius.times(1e4).plus(1));

/** Example 1: a singular potential and a narrow peak at the inner corner of `lShape`. */
export const cornerPeak: Manufactured = {
  potential: exp(time).times(squaredRadius.pow(0.1)),
  concentrations: [peak, peak.neg()],
  rates: [peak, peak.neg()],
  singularity: [-1e-4, -1e-4],
};

// The paper's (44) lacks the minus sign of this exponent.
const exponent = (s: Scalar, width: number): Scalar =>
  s.minus(0.25).pow(2).times(exp(time)).over(-width);
const ridges = [exp(exponent(x, 0.0005)).times(10), exp(exponent(y, 0.0005)).times(-10)];

/** Example 2: two ridges that cross in the unit square, and narrow with time. */
export const crossingRidges: Manufactured = {
  potential: exp(exponent(x, 0.001)).plus(exp(exponent(y, 0.001))),
  concentrations: ridges,
  rates: [x, y].map((s, ion) => ridges[ion].times(exponent(s, 0.0005))),
};

/** [−1, 1]² without (−10⁻⁴, 1]², with this many cells along a short side. */
export function lShape(cells: number): Mesh {
  const grid = rectangle({ size: [2, 2], cells: [2 * cells, 2 * cells], origin: [-1, -1] });
  const corners = (cell: number): number[] => [...grid.cells.subarray(3 * cell, 3 * cell + 3)];
  const point = (vertex: number): number[] => [
    ...grid.coordinates.subarray(2 * vertex, 2 * vertex + 2),
  ];
  const kept = Array.from({ length: grid.cellCount }, (_, cell) => corners(cell)).filter((cell) =>
    cell.some((vertex) => Math.min(...point(vertex)) < -1e-9),
  );
  const vertices = [...new Set(kept.flat())];
  const numbers = new Map(vertices.map((vertex, k) => [vertex, k]));
  const shifted = (value: number): number => (Math.abs(value) < 1e-9 ? -1e-4 : value);
  return createMesh({
    dimension: 2,
    coordinates: Float64Array.from(vertices.flatMap(point), shifted),
    cells: Int32Array.from(kept.flat(), (vertex) => numbers.get(vertex) ?? -1),
  });
}

/** The mesh with the cells around a vertex halved until they are a thousand times smaller. */
function gradedAt(mesh: Mesh, point: readonly number[] | undefined, halvings = 10): Mesh {
  if (!point || halvings === 0) return mesh;
  const isThere = (vertex: number): boolean =>
    point.every((value, axis) => mesh.coordinates[2 * vertex + axis] === value);
  const cells = [...mesh.cells].flatMap((vertex, use) =>
    isThere(vertex) ? [Math.floor(use / 3)] : [],
  );
  return gradedAt(refine(mesh, { cells }), point, halvings - 1);
}

const LINEAR = { potential: lagrange(1), p: lagrange(1), n: lagrange(1) };

/** ∫ ‖error‖ dt up to t = ½, in the H¹ norm of all three fields, with exact values on the boundary. */
export async function manufacturedError(
  { potential, concentrations, rates, singularity }: Manufactured,
  mesh: Mesh,
  scheme: ElectrolyteScheme,
  steps: number,
): Promise<number> {
  const [p, n] = concentrations;
  const species = [1, -1].map((valence, ion) => {
    const c = concentrations[ion];
    const source = rates[ion].minus(div(grad(c).plus(grad(potential).times(c.times(valence)))));
    return { valence, diffusivity: 1, bulk: 1, source };
  });
  const problem = electrolyte({
    mesh,
    units: "dimensionless",
    permittivity: 1,
    species: { p: species[0], n: species[1] },
    fixedCharge: div(grad(potential)).plus(p).minus(n).neg(),
    boundaries: { "*": { type: "reservoir", potential, concentrations: { p, n } } },
    scheme,
  });
  let error = 0;
  await problem.evolve({
    until: 0.5,
    step: 0.5 / steps,
    initial: { concentration: { p, n } },
    onStep({ state, step }) {
      const fine = gradedAt(state.mesh, singularity);
      const found = transfer(
        { potential: state.potential, ...state.concentration },
        space(fine, LINEAR),
      );
      const gaps = [found.potential.minus(potential), found.p.minus(p), found.n.minus(n)];
      error += step * Math.hypot(...gaps.map((gap) => h1Norm(atTime(gap, state.time))));
    },
  });
  return error;
}
