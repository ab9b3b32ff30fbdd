import {
  abs,
  derivative,
  exp,
  extremes,
  inside,
  linearForm,
  outside,
  type Scalar,
  scalar,
  substitute,
  sumOfIntegrals,
  time,
} from "@weakform/assembly";
import { excessOf } from "../../activities/activity.ts";
import type { ElectrolyteModel } from "../../model/model.ts";
import type { VolumeGrid } from "./grid.ts";
import { driftBetween, endsOf, type IonEnd, reservoirEnds } from "./laws.ts";
import type { Level } from "./level.ts";

/** A species at one point, with Σ_k |∂ excess / ∂ c_k|. */
type StiffEnd = IonEnd & { readonly stiffness: Scalar };

/**
 * Compiles the longest stable forward Euler step for Slotboom fluxes. By Gershgorin's theorem the
 * decay rates are at most twice the diagonal, plus the rate σ / ε at which charge relaxes, and a
 * step may be 2 over that. Such a step also keeps the concentrations positive.
 */
export function stableStepOf(grid: VolumeGrid, level: Level): () => number {
  const { ions, model } = grid;
  const diagonals = model.ions.map((_, ion) => diagonalOf(grid, level, ion));
  const rates = new Float64Array(ions.measures.length);
  const fastest = (diagonal: Float64Array): number => {
    rates.fill(0);
    for (let dof = 0; dof < diagonal.length; dof++) {
      const volume = ions.volumeOfDof[dof];
      rates[volume] += diagonal[dof] / ions.measures[volume];
    }
    return extremes(rates)[1];
  };
  return () => 1 / Math.max(...diagonals.map((diagonal) => fastest(diagonal())));
}

/** The derivative of each volume's outflow by its own concentration, plus V σ / 2ε. */
function diagonalOf({ model, ions }: VolumeGrid, level: Level, ion: number): () => Float64Array {
  const { concentrations, potential, excesses, clock } = level;
  const excess = excessOf(model, concentrations)[ion];
  const stiffness = concentrations.reduce(
    (sum, c) => sum.plus(abs(derivative(excess, c))),
    scalar(0),
  );
  const own = { ...endsOf(model, concentrations, potential, excesses)[ion], stiffness };
  const given = reservoirEnds(model)[ion].map(({ facets, end }) => ({
    facets,
    end: { ...end, stiffness },
  }));
  const { diffusivity } = model.ions[ion];
  const forward = ions.flux(slopeOfFlux, diffusivity, own, given);
  const backward = ions.flux((from, to) => slopeOfFlux(to, from), diffusivity, own, []);
  const form = linearForm(ions.space, (v) => {
    const terms = [
      ions.dS(forward.inner.times(inside(v)).plus(backward.inner.times(outside(v)))),
      ...forward.outer.map(({ facets, value }) => ions.ds(value.times(v), facets)),
      ions.dx(relaxationRate(model, concentrations).times(0.5).times(v)),
    ];
    return substitute(sumOfIntegrals("test", terms), [[time, clock]]);
  });
  const diagonal = new Float64Array(ions.space.size);
  return () => form.vector(diagonal);
}

function slopeOfFlux(from: StiffEnd, to: StiffEnd): Scalar {
  const weight = exp(driftBetween(from, to).times(0.5));
  const mobility = from.concentration.times(weight).plus(to.concentration.over(weight)).times(0.5);
  return weight.plus(mobility.times(from.stiffness));
}

/** F Σ valence² D c / (ε kT/e). */
export function relaxationRate(model: ElectrolyteModel, concentrations: readonly Scalar[]): Scalar {
  const { ions, faraday, permittivity, thermalVoltage } = model;
  return ions
    .reduce(
      (sum, { valence, diffusivity }, k) =>
        sum.plus(concentrations[k].times(diffusivity).times(valence ** 2)),
      scalar(0),
    )
    .times(faraday)
    .over(permittivity.times(thermalVoltage));
}
