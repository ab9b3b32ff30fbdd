import { dot, exp, type Field, integrate, normal, type Scalar, space } from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";
import { boundaryFlux, CoupledSystem, combine, type FieldSet, Snapshot } from "@weakform/study";
import {
  type ElectrostaticFormulation,
  type ElectrostaticSetting,
  POTENTIAL,
} from "../../electrostatics/electrostatics.ts";
import { chargeOn, electrostaticSetting } from "../../electrostatics/setting.ts";
import { type ElectrolyteModel, ionicCharge } from "../../model/model.ts";
import { type ElectrolyteState, stateOf } from "../../state.ts";
import { concentrationNames, keptAmounts } from "../plain/steady.ts";
import { GummelSystem } from "./gummel.ts";
import type { Discretisation } from "./options.ts";
import { concentrationsIn, fluxesOf, transport } from "./transport.ts";

/** The Galerkin equations of an electrolyte, ready to be solved. */
export class GalerkinSystem {
  readonly model: ElectrolyteModel;
  readonly degree: number;
  readonly field: ElectrostaticFormulation;
  readonly system: CoupledSystem;
  readonly #electric: ElectrostaticSetting;

  constructor(model: ElectrolyteModel, method: Discretisation, { steady }: { steady: boolean }) {
    const { degree, iteration, relaxation } = method;
    this.model = model;
    this.degree = degree;
    this.#electric = this.#settingFor((fields) => concentrationsIn(model, fields));
    const field = model.electrostatics.formulate(this.#electric);
    const ions = combine([transport(model, degree), ...(steady ? keptAmounts(model) : [])]);
    const fieldInSweep = (latest: FieldSet): ElectrostaticFormulation =>
      steady ? this.#screenedField(latest) : field;
    this.field = field;
    this.system =
      iteration === "gummel"
        ? new GummelSystem(model.mesh, { field, ions, fieldInSweep, relaxation }, { steady })
        : new CoupledSystem(model.mesh, combine([field, ions]), { steady });
  }

  /** The present state, on a mesh with the same cells and nodes as the system's. */
  state(mesh: Mesh, residual = this.system.form.vector()): ElectrolyteState {
    const { model, system } = this;
    const { values, unknown, parameters, clock } = system;
    const live = { space: space(mesh, system.space.elements), values, unknown, parameters };
    const snapshot = new Snapshot(live, clock.value, residual);
    // The constraint on the mean has the weights of the mesh before it moved.
    if (mesh !== model.mesh && model.fixedPotentials.length === 0) {
      removeMean(snapshot.fields.scalar(POTENTIAL));
    }
    const fluxes = fluxesOf(model, snapshot.fields).map((flux) => snapshot.freeze(flux));
    const outflow = (ion: number, chosen: Int32Array): number => {
      const flux = (): Scalar => dot(fluxes[ion], normal);
      const parts = model.reservoirs.map(({ facets }) => ({
        facets,
        kind: "fixed" as const,
        flux,
      }));
      return boundaryFlux(snapshot.residualOf(concentrationNames(model)[ion]), parts, chosen)[0];
    };
    return stateOf(model, {
      mesh,
      time: snapshot.time,
      potential: snapshot.fields.scalar(POTENTIAL),
      concentrations: concentrationsIn(model, snapshot.fields),
      fluxes,
      outflow,
      charge: (facets) => chargeOn(facets, snapshot, this.#electric, this.field),
    });
  }

  /**
   * Without a time derivative to hold them back, the ions overshoot unless the field's equation
   * foresees their answer. So, as in Gummel's own method, they follow it by Boltzmann's factor.
   */
  #screenedField(latest: FieldSet): ElectrostaticFormulation {
    const { model } = this;
    const answering = (fields: FieldSet): Scalar[] => {
      const fall = latest.scalar(POTENTIAL).minus(fields.scalar(POTENTIAL));
      return concentrationsIn(model, fields).map((c, ion) =>
        c.times(exp(fall.over(model.thermalVoltage).times(model.ions[ion].valence))),
      );
    };
    return model.electrostatics.formulate(this.#settingFor(answering));
  }

  #settingFor(concentrations: (fields: FieldSet) => Scalar[]): ElectrostaticSetting {
    const { model, degree } = this;
    return electrostaticSetting(model, 1, {
      degree,
      rule: { degree: 2 * degree + 2 },
      ionicCharge: ({ unknown }) => ionicCharge(model, concentrations(unknown)),
    });
  }
}

function removeMean(field: Field<"scalar">): void {
  const mean = integrate(field.dx()) / field.mesh.measure();
  field.values.set(field.values.map((value) => value - mean));
}
