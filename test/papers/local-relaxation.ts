// What local relaxation and local moves preserve, measured on the schemes' own unknowns.
import { extremes } from "@weakform/assembly";
import { cos, integrate, parameter, rectangle, sin, x, y } from "weakform";
import {
  type ElectrolyteOptions,
  electrolyte,
  latticeGas,
  localMoves,
  maxwellAmpere,
  scharfetterGummel,
} from "weakform/pnp";
import { freeEnergyDensity } from "../../packages/pnp/src/activities/activity.ts";
import { modelOf } from "../../packages/pnp/src/model/model.ts";
import { Displacement } from "../../packages/pnp/src/schemes/maxwell-ampere/displacement.ts";
import { ruleOf } from "../../packages/pnp/src/schemes/maxwell-ampere/index.ts";
import { Descent } from "../../packages/pnp/src/schemes/maxwell-ampere/local-moves.ts";
import {
  type AmpereRule,
  AmpereStepper,
} from "../../packages/pnp/src/schemes/maxwell-ampere/stepper.ts";
import {
  gap,
  irregularSquare,
  stateGap,
} from "../../packages/pnp/src/schemes/maxwell-ampere/testing/cells.ts";
import { poissonBased } from "../../packages/pnp/src/schemes/maxwell-ampere/testing/poisson-based.ts";
import { type VolumeGrid, volumeGrid } from "../../packages/pnp/src/schemes/volumes/grid.ts";
import { layeredPermittivity, periodicCell, quarterCell } from "./qiao-xu-yin-zhou.ts";

const gridOf = (options: ElectrolyteOptions): VolumeGrid =>
  volumeGrid("test", modelOf(options), {});

const EXTRAPOLATIONS = ["none", "previous", "adamsBashforth"] as const;

function stepperOn(grid: VolumeGrid, rule: AmpereRule): AmpereStepper {
  return new AmpereStepper(grid, rule, {
    start: 0,
    initial: undefined,
    integrator: undefined,
    step: undefined,
  });
}

function fieldEnergy({ circuit, fluxes }: Displacement): number {
  return fluxes.reduce((sum, flux, link) => sum + (circuit.resistances[link] * flux ** 2) / 2, 0);
}

/** The largest rise from one value to the next, over the first. */
export function largestRise(values: readonly number[]): number {
  return (
    extremes(Float64Array.from(values.slice(1), (value, k) => value - values[k]))[1] /
    Math.abs(values[0])
  );
}

/** A torus with no mirror symmetry and unequal diffusivities, so that a net current flows round it. */
function skewTorus(): ElectrolyteOptions {
  const [a, b] = [x.times(Math.PI), y.times(Math.PI)];
  return {
    mesh: rectangle({ size: [2, 2], cells: [10, 10], periodic: ["x", "y"] }),
    units: "dimensionless",
    permittivity: sin(a.plus(b)).times(0.005).plus(0.01),
    species: {
      p: { valence: 1, diffusivity: 0.1, bulk: cos(a.plus(0.7)).times(0.05).plus(0.1) },
      n: { valence: -1, diffusivity: 0.02, bulk: cos(b.minus(a)).times(0.04).plus(0.1) },
    },
    fixedCharge: sin(a)
      .plus(cos(b.plus(0.3)))
      .times(0.1),
  };
}

const SKEW_RUN = { until: 0.5, step: 0.025 };

/** The audit of 200 steps with one sweep each, on an unstructured mesh. */
export async function withOneSweep() {
  const { audit } = await electrolyte({
    ...periodicCell(1),
    mesh: irregularSquare(6),
    fixedCharge: 0,
    permittivity: x.plus(1).times(0.02),
    boundaries: {
      left: { type: "electrode", potential: 3 },
      top: { type: "electrode", potential: 0 },
    },
    scheme: maxwellAmpere({ maxSweeps: 1 }),
  }).evolve({ until: 100, step: 0.5 });
  return audit;
}

/** Sweeps from a flux that runs along a tree, in the layered permittivity, against Poisson's solution. */
export function relaxationFromTree(): { energyRise: number; start: number; end: number } {
  const grid = gridOf({ ...periodicCell(0.125), permittivity: layeredPermittivity });
  const concentrations = grid.model.ions.map(() => grid.ions.space.fields());
  const displacement = new Displacement(grid, concentrations, parameter(0));
  const { fluxes, relaxation } = displacement;
  const wanted = fluxes.slice();
  fluxes.fill(0);
  displacement.addCharges(displacement.immobileCharges());
  const start = gap(fluxes, wanted);
  const energies = [fieldEnergy(displacement)];
  while (relaxation.sweep(fluxes) > 1e-9) energies.push(fieldEnergy(displacement));
  return { energyRise: largestRise(energies), start, end: gap(fluxes, wanted) };
}

/** On the skew torus: the largest drop of potential along a grid line round it, and the gap to Poisson solves. */
export async function roundTheTorus(): Promise<{ drop: number; difference: number }> {
  const grid = gridOf(skewTorus());
  const stepper = stepperOn(grid, ruleOf({ tolerance: 1e-11 }));
  for (let count = 1; count <= 20; count++) {
    stepper.attempt(count * SKEW_RUN.step, SKEW_RUN.step);
    stepper.accept();
  }
  const { state } = await electrolyte({ ...skewTorus(), scheme: poissonBased() }).evolve(SKEW_RUN);
  const drops = dropsAlongLines(grid, stepper.displacement);
  return { drop: Math.max(...drops.map(Math.abs)), difference: stateGap(stepper.state(), state) };
}

/** Σ R P along each of the torus's ten rows and ten columns. */
function dropsAlongLines({ volumes }: VolumeGrid, { circuit, fluxes }: Displacement): number[] {
  const indexOf = (volume: number, axis: number): number =>
    Math.round(5 * volumes.mesh.coordinates[2 * volumes.sites[volume] + axis]) % 10;
  const drops = new Array(20).fill(0);
  for (const [face, flux] of fluxes.entries()) {
    const [from, to] = volumes.faces.subarray(2 * face, 2 * face + 2);
    const axis = indexOf(from, 0) === indexOf(to, 0) ? 1 : 0;
    const sign = (indexOf(from, axis) + 1) % 10 === indexOf(to, axis) ? 1 : -1;
    drops[10 * axis + indexOf(from, 1 - axis)] += sign * circuit.resistances[face] * flux;
  }
  return drops;
}

/** The largest gap between the states that the three extrapolations give on the skew torus. */
export async function extrapolationGap(): Promise<number> {
  const [first, ...others] = await Promise.all(
    EXTRAPOLATIONS.map((extrapolation) =>
      electrolyte({ ...skewTorus(), scheme: maxwellAmpere({ extrapolation }) }).evolve(SKEW_RUN),
    ),
  );
  return Math.max(...others.map(({ state }) => stateGap(state, first.state)));
}

/** The mean number of sweeps in steps 151 to 200 of Case 1 on a coarse grid, for Θ₁, Θ₂ and Θ₃. */
export function sweepCounts(): number[] {
  const step = 5e-3;
  return EXTRAPOLATIONS.map((extrapolation) => {
    const rule = ruleOf({ extrapolation, tolerance: 1e-7 });
    const stepper = stepperOn(gridOf(quarterCell(1 / 16)), rule);
    let sweeps = 0;
    for (let count = 1; count <= 200; count++) {
      stepper.attempt(count * step, step);
      stepper.accept();
      if (count > 150) sweeps += stepper.sweeps;
    }
    return sweeps / 50;
  });
}

/** Local moves of ions of unequal sizes at a charged wall, against Newton's method on the same volumes. */
export async function descentAtWall() {
  const options: ElectrolyteOptions = {
    mesh: irregularSquare(5),
    units: "dimensionless",
    permittivity: 0.05,
    species: {
      p: { valence: 2, diffusivity: 1, bulk: 0.25 },
      n: { valence: -1, diffusivity: 1, bulk: 1 },
    },
    boundaries: { left: { type: "wall", surfaceCharge: y } },
    activity: latticeGas({ siteSize: 0.5, sizes: { p: 0.4, n: 0.6 } }),
  };
  const grid = gridOf(options);
  const descent = new Descent(grid);
  const chemical = grid.ions.dx(freeEnergyDensity(grid.model, descent.concentrations));
  const energies: number[] = [];
  let gauss = 0;
  do {
    energies.push(integrate(chemical) + fieldEnergy(descent.displacement));
    gauss = Math.max(gauss, ...descent.displacement.gaussResidual().map(Math.abs));
  } while (descent.sweep() > 1e-8);
  const [moved, newton] = await Promise.all(
    [localMoves, scharfetterGummel].map((scheme) =>
      electrolyte({ ...options, scheme: scheme() }).steady(),
    ),
  );
  const massDrift = Math.abs(moved.amount("n") - 1);
  return {
    energyRise: largestRise(energies),
    gauss,
    massDrift,
    difference: stateGap(moved, newton),
  };
}
