import type { ScalarValue } from "@weakform/assembly";
import { dot, normal } from "@weakform/assembly";
import { type BoundaryPart, boundaryFlux, rangeOver, type Snapshot } from "@weakform/study";
import type { ElectrolyteModel } from "../model/model.ts";
import {
  type ElectrostaticFormulation,
  type ElectrostaticSetting,
  POTENTIAL,
} from "./electrostatics.ts";

/** The model's electrostatic problem, with potentials and fixed charges multiplied by `load`. */
export function electrostaticSetting(
  model: ElectrolyteModel,
  load: ScalarValue,
  own: Pick<ElectrostaticSetting, "degree" | "rule" | "ionicCharge">,
): ElectrostaticSetting {
  const { mesh, regions, permittivity } = model;
  return {
    ...own,
    mesh,
    regions,
    permittivity,
    voltageScale: rangeOver(model.thermalVoltage, mesh, model.cells)[1],
    potentials: model.fixedPotentials.map(({ facets, potential }) => ({
      facets,
      value: potential.times(load),
    })),
    surfaceCharges: model.walls.map(({ facets, charge }) => ({
      facets,
      value: charge.times(load),
    })),
    fixedCharge: model.fixedCharge.times(load),
  };
}

/** The charge on some facets: −D·n, from the residual of Gauss's law where the potential is fixed. */
export function chargeOn(
  facets: Int32Array,
  snapshot: Snapshot,
  setting: ElectrostaticSetting,
  formulation: ElectrostaticFormulation,
): number {
  const flux = (): ReturnType<BoundaryPart["flux"]> =>
    snapshot.freeze(dot(formulation.displacement(snapshot.fields), normal));
  const parts: BoundaryPart[] = [
    ...setting.potentials.map((part) => ({ facets: part.facets, kind: "fixed" as const, flux })),
    ...setting.surfaceCharges.map((part) => ({
      facets: part.facets,
      kind: "natural" as const,
      flux: () => snapshot.freeze(part.value.neg()),
    })),
  ];
  return 0 - boundaryFlux(snapshot.residualOf(POTENTIAL), parts, facets)[0];
}
