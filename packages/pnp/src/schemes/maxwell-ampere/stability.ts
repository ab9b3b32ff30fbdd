import {
  abs,
  atTime,
  derivative,
  faceIntegrals,
  type Parameter,
  type Scalar,
  siteDistance,
} from "@weakform/assembly";
import { excessOf } from "../../activities/activity.ts";
import { total } from "../../activities/by-species.ts";
import type { VolumeGrid } from "../volumes/grid.ts";
import { onFace } from "../volumes/sites.ts";
import { relaxationRate } from "../volumes/stable-step.ts";

/**
 * Compiles the longest stable step. A step Δt multiplies a wave k by
 * (1 − Δt σ/ε − Δt D k² s) / (1 + Δt D k²), where σ is the conductivity and s = Σ c ∂excess/∂c.
 * That stays above −1 while Δt (σ/ε + D k² (s − 1)) < 2, and k² is at most 2 Σ transmissibility / V.
 */
export function stableStepOf(
  { model, volumes, ions }: VolumeGrid,
  concentrations: readonly Scalar[],
  clock: Parameter,
): () => number {
  const meansOf = (value: Scalar): (() => Float64Array) => ions.means(atTime(value, clock));
  const relaxationRates = meansOf(relaxationRate(model, concentrations));
  const responses = excessOf(model, concentrations).map((excess, ion) =>
    abs(derivative(excess, concentrations[ion]).times(concentrations[ion])),
  );
  const stiffnesses = meansOf(total(responses));
  const diffusionRates = new Float64Array(volumes.count);
  for (const { diffusivity } of model.ions) {
    const conductances = faceIntegrals(
      ions.dS(onFace(atTime(diffusivity, clock)).over(siteDistance)),
    )();
    const sums = new Float64Array(volumes.count);
    for (const [side, volume] of volumes.faces.entries()) sums[volume] += conductances[side >> 1];
    for (const volume of ions.volumeOfDof) {
      const rate = (2 * sums[volume]) / ions.measures[volume];
      diffusionRates[volume] = Math.max(diffusionRates[volume], rate);
    }
  }
  return () => {
    const [rates, stiffness] = [relaxationRates(), stiffnesses()];
    let fastest = 0;
    for (let dof = 0; dof < rates.length; dof++) {
      const crowding = Math.max(stiffness[dof] - 1, 0) * diffusionRates[ions.volumeOfDof[dof]];
      fastest = Math.max(fastest, rates[dof] + crowding);
    }
    return 2 / fastest;
  };
}
