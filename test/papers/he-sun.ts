// Example 1 of He and Sun (2021), Mixed Finite Element Method for Modified Poisson-Nernst-Planck/Navier-Stokes Equations.
import {
  advection,
  atTime,
  cos,
  createMesh,
  derivative,
  div,
  dot,
  type Expression,
  exp,
  grad,
  h1Norm,
  integrate,
  l2Norm,
  type Mesh,
  normal,
  type Scalar,
  scalar,
  sin,
  time,
  type Vector,
  vector,
  x,
  y,
  z,
} from "weakform";
import { newtonian } from "weakform/flow";
import { fourthOrder, mixedTaylorHood } from "weakform/modified-poisson";
import { electrolyte } from "weakform/pnp";

const { PI } = Math;
const END = 0.25;

/** Fields that a run is made to follow. */
export interface Manufactured {
  readonly potential: Scalar;
  readonly concentrations: readonly [Scalar, Scalar];
  readonly velocity: Vector;
  readonly pressure: Scalar;
}

const bumps = sin(x.times(2 * PI)).times(sin(y.times(2 * PI)));
const vortex = [
  cos(x.times(PI))
    .times(sin(y.times(PI)))
    .neg(),
  sin(x.times(PI)).times(cos(y.times(PI))),
];

/** The paper's solution on the unit square. */
export const inPlane: Manufactured = {
  potential: exp(x.plus(y)).times(sin(time)),
  concentrations: [bumps.times(sin(time)), bumps.times(sin(time.times(2)))],
  velocity: vector(...vortex).times(sin(time.times(3))),
  pressure: sin(x)
    .plus(sin(y))
    .times(scalar(1).minus(exp(time.neg()))),
};

/** A solution on the unit cube that is linear in time, and smooth enough for coarse meshes. */
export const inSpace: Manufactured = {
  potential: exp(x.plus(y).minus(z).over(2)).times(time),
  concentrations: [cos(x.plus(z)).times(time), exp(y.minus(z)).times(time)],
  velocity: vector(sin(y.plus(z)), cos(z.minus(x)), sin(x.plus(y))).times(time),
  pressure: sin(x.plus(y).plus(z)).times(time),
};

function fluxesOf({ potential, concentrations, velocity }: Manufactured): Vector[] {
  return concentrations.map((c, ion) =>
    velocity
      .minus(grad(potential).times(ion === 0 ? 1 : -1))
      .times(c)
      .minus(grad(c)),
  );
}

/** The paper's equations, in which every coefficient is 1, with the sources and data of a solution. */
function problemOf(mesh: Mesh, exact: Manufactured) {
  const { potential, concentrations, velocity, pressure } = exact;
  const [cation, anion] = concentrations;
  const [charge, laplacian] = [cation.minus(anion), div(grad(potential))];
  const sources = fluxesOf(exact).map((flux, ion) =>
    derivative(concentrations[ion], time).plus(div(flux)),
  );
  return electrolyte({
    mesh,
    units: "dimensionless",
    permittivity: 1,
    species: {
      cation: { valence: 1, diffusivity: 1, bulk: 0, source: sources[0] },
      anion: { valence: -1, diffusivity: 1, bulk: 0, source: sources[1] },
    },
    fixedCharge: div(grad(laplacian)).minus(laplacian).minus(charge),
    boundaries: { "*": { type: "reservoir", potential, concentrations: { cation, anion } } },
    electrostatics: fourthOrder({
      correlationLength: 1,
      extraConditions: { "*": { laplacianSlope: dot(grad(laplacian), normal) } },
    }),
    flow: {
      fluid: newtonian({ viscosity: 1, density: 1 }),
      boundaries: { "*": { type: "velocity", value: velocity } },
      bodyForce: derivative(velocity, time)
        .plus(advection(velocity, velocity))
        .minus(div(grad(velocity)))
        .plus(grad(pressure))
        .plus(grad(potential).times(charge)),
    },
    scheme: mixedTaylorHood(),
  });
}

/** Backward Euler up to t = 1/4: the errors there by name, and the worst balances on the way. */
export async function runManufactured(mesh: Mesh, step: number, exact = inPlane) {
  const options = { until: END, step, integrator: "backwardEuler" } as const;
  const { state, audit } = await problemOf(mesh, exact).evolve(options);
  const gap = <Found extends Expression>(found: Found, wanted: Found): Found =>
    atTime(found.minus(wanted), END) as Found;
  const divergenceNorm = (error: Vector): number => Math.hypot(l2Norm(error), l2Norm(div(error)));
  const field = gap(state.electricField, grad(exact.potential).neg());
  const laplacian = gap(state.fields.laplacian as Scalar, div(grad(exact.potential)));
  const velocity = gap<Vector>(state.velocity, exact.velocity);
  const pressure = gap(state.pressure, exact.pressure);
  const [first, second] = (["cation", "anion"] as const).map((name, ion) => ({
    concentration: gap(state.concentration[name], exact.concentrations[ion]),
    flux: gap(state.flux[name], fluxesOf(exact)[ion]),
  }));
  const errors: Record<string, number> = {
    "φ in L²": l2Norm(gap(state.potential, exact.potential)),
    "E in L²": l2Norm(field),
    "E in H(div)": divergenceNorm(field),
    "Δφ in L²": l2Norm(laplacian),
    "Δφ in H¹": h1Norm(laplacian),
    "u in L²": l2Norm(velocity),
    "u in H¹": h1Norm(velocity),
    "p in L²": l2Norm(pressure.minus(integrate(pressure.dx()))),
    "c₁ in L²": l2Norm(first.concentration),
    "c₂ in L²": l2Norm(second.concentration),
    "J₁ in L²": l2Norm(first.flux),
    "J₂ in L²": l2Norm(second.flux),
    "J₁ in H(div)": divergenceNorm(first.flux),
    "J₂ in H(div)": divergenceNorm(second.flux),
  };
  return { errors, audit };
}

/** The errors of an independent code for the paper's solution, on squares cut by one diagonal, by 1/h. */
export const INDEPENDENT = {
  4: [
    5.44e-3, 1.47e-3, 1.97e-2, 2.05e-2, 3.35e-1, 4.08e-3, 1.25e-1, 2.74e-2, 3.2e-2, 6.21e-2,
    7.14e-2, 1.44e-1, 1.38, 2.92,
  ],
  8: [
    1.38e-3, 3.62e-4, 5.22e-3, 5.42e-3, 1.76e-1, 5.24e-4, 3.22e-2, 3.08e-3, 7.14e-3, 1.38e-2,
    1.36e-2, 2.67e-2, 0.365, 0.78,
  ],
};

/** The unit square in squares that are each cut into four. */
export function crossedSquare(cells: number): Mesh {
  const lattice = (count: number, shift: number): number[][] =>
    Array.from({ length: count ** 2 }, (_, k) =>
      [k % count, Math.floor(k / count)].map((index) => (index + shift) / cells),
    );
  const triangles = lattice(cells, 0).flatMap((_, square) => {
    const first = square + Math.floor(square / cells);
    const corners = [first, first + 1, first + cells + 2, first + cells + 1];
    return corners.map((corner, k) => [corner, corners[(k + 1) % 4], (cells + 1) ** 2 + square]);
  });
  const coordinates = [...lattice(cells + 1, 0), ...lattice(cells, 0.5)];
  return createMesh({ dimension: 2, coordinates, cells: triangles });
}
