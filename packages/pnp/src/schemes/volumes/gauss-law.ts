import {
  dot,
  type Integral,
  jump,
  normal,
  position,
  type Scalar,
  type ScalarValue,
  siteDistance,
  sumOfIntegrals,
} from "@weakform/assembly";
import { type FormContext, type Formulation, rangeOver } from "@weakform/study";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { negligibleCharge } from "../../model/balance.ts";
import type { VolumeGrid } from "./grid.ts";
import { type Flux, onFace } from "./sites.ts";

/** The displacement D·n = ε ((φ_K − φ_L) / distance + applied E·n), or −σ on charged walls. `load` scales the data. */
export function displacementOf(
  { model, field }: VolumeGrid,
  potential: Scalar,
  load: ScalarValue = 1,
): Flux {
  const fixed = model.fixedPotentials.map(({ facets, potential }) => ({
    facets,
    end: { potential: potential.times(load) },
  }));
  const { inner, outer } = field.flux(
    (from, to) => from.potential.minus(to.potential),
    model.permittivity,
    { potential },
    fixed,
  );
  const walls = [...model.walls, ...model.conductors].map(({ facets, charge }) => ({
    facets,
    value: charge.times(load).neg(),
  }));
  const applied = model.appliedField && dot(model.appliedField.times(load), normal);
  return {
    inner: applied ? inner.plus(applied.times(onFace(model.permittivity))) : inner,
    outer: [...outer, ...walls],
  };
}

/** Two-point Poisson: the displacement out of each volume is the charge in it. */
export function twoPointGaussLaw(
  grid: VolumeGrid,
  ionicCharge: (context: FormContext) => Scalar,
  load: ScalarValue = 1,
): Formulation {
  const { model, field, ions } = grid;
  const fixed = model.fixedPotentials.map(({ facets, potential }) => ({
    facets,
    value: potential.times(load),
  }));
  // In a conductor, the potential of the charges cancels that of the applied field.
  const value = model.appliedField ? dot(model.appliedField.times(load), position) : 0;
  const floating = model.conductors.map(({ facets }) => ({
    field: POTENTIAL,
    place: facets,
    value,
    floating: true,
  }));
  return {
    elements: { [POTENTIAL]: field.element },
    conditions: [...field.conditions(POTENTIAL, fixed), ...floating],
    zeroMean: fixed.length === 0 ? [POTENTIAL] : [],
    allowedImbalance: { [POTENTIAL]: negligibleCharge(model) },
    tuning: { [POTENTIAL]: { scale: rangeOver(model.thermalVoltage, model.mesh, model.cells)[1] } },
    residual(context) {
      const test = context.test.scalar(POTENTIAL);
      return field
        .divergence(displacementOf(grid, context.unknown.scalar(POTENTIAL), load), test)
        .minus(ions.dx(ionicCharge(context).times(test)))
        .minus(field.dx(model.fixedCharge.times(load).times(test)));
    },
  };
}

/** ½ Σ ε (potential drop)² · face / distance, with the gaps between given points and conductors. */
export function fieldEnergy({ model, field }: VolumeGrid, potential: Scalar): Integral<"none"> {
  const density = (permittivity: Scalar, drop: Scalar): Scalar =>
    permittivity.times(drop.pow(2)).over(siteDistance.times(2));
  const inGaps = (field.reachBoundary ? [] : model.fixedPotentials).map(
    ({ facets, potential: given }) =>
      field.ds(density(model.permittivity, potential.minus(given)), facets),
  );
  return sumOfIntegrals("none", [
    field.dS(density(onFace(model.permittivity), jump(potential))),
    ...inGaps,
  ]);
}
