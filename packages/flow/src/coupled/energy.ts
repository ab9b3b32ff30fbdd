import {
  abs,
  div,
  dot,
  functional,
  type Integral,
  normal,
  Parameter,
  type Scalar,
  sumOfIntegrals,
} from "@weakform/assembly";
import type { CoupledSystem, TrialStep } from "@weakform/study";
import { loadDegree, tractionTerms } from "../equations/boundary-terms.ts";
import { forceTerms } from "../equations/momentum.ts";
import type { Motion } from "../equations/stresses.ts";
import { isPermeable } from "../model/boundaries.ts";
import type { FlowSetting, StressModel } from "../model/fluid.ts";

/** The energy of a flow and its supply, on the live fields of a system. */
export interface EnergyAccount {
  /** Whether it is proved that a step of backward Euler gains no more than the step times `power`. */
  readonly dissipative: boolean;
  kineticEnergy(): number;
  /** That of the stress model, or 0. */
  storedEnergy(): number;
  /** What boundaries and the flow's own `bodyForce` supply per time, with the energy that flows in. */
  power(trial: TrialStep): number;
  /** The size of the terms that cancel in `power`, by which to judge its round-off. */
  powerScale(): number;
  /** The least energy that a gain is compared with, since near rest the stored one is round-off. */
  energyFloor(): number;
}

/** That energy, as a part of the stress model's modulus. */
const ENERGY_FLOOR = 1e-5;

/** Compiles the energy balance of a flow. */
export function energyAccount(
  setting: FlowSetting,
  model: StressModel | undefined,
  motion: Motion,
  system: CoupledSystem,
): EnergyAccount {
  const { mesh, regions, density, bodyForce, load } = setting;
  const { velocity, pressure } = motion;
  const compile = (integral: Integral<"none">): (() => number) =>
    functional(system.timed(integral), mesh);
  const degree = loadDegree(setting);
  const total = (energy: Scalar | undefined): (() => number) =>
    energy ? compile(energy.dx(regions, { degree })) : () => 0;
  const kinetic = density?.times(dot(velocity, velocity)).times(0.5);
  const stored = model?.freeEnergy?.(system.unknown);
  // Zero but for the solver's error, which at rest under a high pressure is all there is.
  const compression = pressure.times(div(velocity));
  const supply = compile(
    forceTerms(setting, bodyForce?.times(load), velocity)
      .plus(tractionTerms(setting, motion, velocity, load))
      .plus(compression.dx(regions, { degree }))
      .minus(carriedOut(setting, motion, [kinetic, stored])),
  );
  const { values, layout } = system.unknown.vector("velocity");
  return {
    dissipative: hasEnergyLaw(setting, model),
    kineticEnergy: total(kinetic),
    storedEnergy: total(stored),
    // The residual holds the forces with which constraints move the fluid.
    power: ({ residual }) =>
      values.reduce((sum, value, k) => sum + value * residual[layout.offset + k], supply()),
    powerScale: compile(abs(compression).dx(regions, { degree: 2 })),
    energyFloor: total(model?.modulus?.times(ENERGY_FLOOR)),
  };
}

function carriedOut(
  { boundaries, regions }: FlowSetting,
  { velocity }: Motion,
  energies: readonly (Scalar | undefined)[],
): Integral<"none"> {
  const openings = boundaries.filter((boundary) => isPermeable(boundary) && !boundary.immersed);
  const terms = openings.flatMap(({ facets }) =>
    energies.flatMap(
      (energy) => energy?.times(dot(velocity, normal)).ds(facets, { side: regions }) ?? [],
    ),
  );
  return sumOfIntegrals("none", terms);
}

/** Convection does no work if the density is uniform and the quadrature exact. */
function hasEnergyLaw({ fluid, mesh }: FlowSetting, model: StressModel | undefined): boolean {
  const { density } = fluid;
  const isUniform = typeof density === "number" || density instanceof Parameter;
  return isUniform && !mesh.curved && (!model || model.dissipative === true);
}
