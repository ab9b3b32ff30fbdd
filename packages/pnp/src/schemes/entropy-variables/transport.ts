import {
  dot,
  type FieldTuning,
  grad,
  lagrange,
  normal,
  type Scalar,
  sumOfIntegrals,
  type Vector,
} from "@weakform/assembly";
import {
  type BoundaryPart,
  boundaryFlux,
  combine,
  type FieldSet,
  type Formulation,
  rangeOver,
} from "@weakform/study";
import { carriage, withConvection } from "../../coupling/carriage.ts";
import { floatingReservoirs, upkeepsOf } from "../../coupling/floating-reservoirs.ts";
import {
  electrochemicalNames,
  type IonFormulation,
  type IonSetting,
} from "../../electrochemical/setting.ts";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { type ElectrolyteModel, whereIons } from "../../model/model.ts";

/** ∂c/∂t + ∇·J = source, with J = c u − D c ∇μ and the electrochemical potentials μ as unknowns. */
export function transport(setting: IonSetting): IonFormulation {
  const { model, potentials, degree, rule, load, initial } = setting;
  const { ions, regions, reservoirs, flow } = model;
  const names = electrochemicalNames(model);
  const electrochemical = (fields: FieldSet): Scalar[] => names.map((name) => fields.scalar(name));
  const concentrations = (fields: FieldSet): readonly Scalar[] =>
    potentials.concentrations(electrochemical(fields), fields.scalar(POTENTIAL));
  const applied = model.appliedField?.times(load).over(model.thermalVoltage);
  const diffusion = (fields: FieldSet): Vector[] =>
    concentrations(fields).map((c, ion) => {
      const own = grad(fields.scalar(names[ion]));
      const slope = applied ? own.minus(applied.times(ions[ion].valence)) : own;
      return slope.times(c.times(ions[ion].diffusivity).neg());
    });
  const carried = flow && carriage(flow, setting);
  const own: Formulation = {
    elements: Object.fromEntries(names.map((name) => [name, whereIons(model, lagrange(degree))])),
    conditions: reservoirs.flatMap((reservoir) =>
      potentials.inReservoir(reservoir).map((value, ion) => ({
        field: names[ion],
        place: reservoir.facets,
        value: value.times(load),
        floating: reservoir.currentDensity !== undefined,
      })),
    ),
    tuning: Object.fromEntries(names.map((name, ion) => [name, tuningOf(model, ion)])),
    residual({ unknown, test, rate }) {
      const [amounts, flows] = [concentrations(unknown), diffusion(unknown)];
      const balances = ions.map(({ source }, ion) => {
        const v = test.scalar(names[ion]);
        const storage = rate(amounts[ion], initial?.[ion]).minus(source?.times(load) ?? 0);
        const balance = storage
          .times(v)
          .minus(dot(flows[ion], grad(v)))
          .dx(regions, rule);
        if (!carried) return balance;
        return balance.minus(carried(amounts[ion], unknown.vector("velocity"), v));
      });
      return sumOfIntegrals("test", balances);
    },
  };
  return {
    ...combine([own, floatingReservoirs(setting, names)]),
    concentrations,
    electrochemical,
    fluxes: diffusion,
    outflow(snapshot, ion, facets) {
      const { fields } = snapshot;
      const fluxes = (): Vector[] =>
        withConvection(model, fields, concentrations(fields), diffusion(fields));
      const flux = (): Scalar => snapshot.freeze(dot(fluxes()[ion], normal));
      const parts: BoundaryPart[] = [
        ...reservoirs.map((reservoir) => ({
          facets: reservoir.facets,
          kind: "fixed" as const,
          flux,
        })),
        ...upkeepsOf(model, fields).map((upkeep) => ({
          facets: upkeep.facets,
          kind: "natural" as const,
          degree: upkeep.degree,
          flux: () => upkeep.fluxes[ion],
        })),
      ];
      return boundaryFlux(snapshot.residualOf(names[ion]), parts, facets)[0];
    },
  };
}

/**
 * A Newton step δ in ln c stands for the factor 1 + δ, but would give exp(δ). In a depleted place δ
 * can be huge, so beyond ±1 it only grows logarithmically.
 */
function tuningOf(model: ElectrolyteModel, ion: number): FieldTuning {
  const [thermalVoltage] = rangeOver(model.thermalVoltage, model.mesh, model.cells);
  const perVolt = model.ions[ion].valence / thermalVoltage;
  const limit = (step: number, _: number, potentialStep: number): number => {
    const rise = step - perVolt * potentialStep;
    if (Math.abs(rise) <= 1) return step;
    return step - rise + Math.sign(rise) * (1 + Math.log(Math.abs(rise)));
  };
  return { scale: 1, partner: POTENTIAL, limit };
}
