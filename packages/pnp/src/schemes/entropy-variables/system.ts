import { type Scalar, scalar } from "@weakform/assembly";
import { CoupledSystem, combine, type FormContext, type Snapshot } from "@weakform/study";
import { type ElectrostaticFormulation, POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { chargeOn, electrostaticSetting } from "../../electrostatics/setting.ts";
import { ionicCharge } from "../../model/model.ts";
import { type ElectrolyteState, stateOf } from "../../state.ts";
import type { IonFormulation, IonSetting } from "./transport.ts";

/** Ions and their electrostatics, as one system. */
export interface ElectrolyteSystem {
  readonly system: CoupledSystem;
  readonly field: ElectrostaticFormulation;
  stateOf(snapshot: Snapshot): ElectrolyteState;
}

/** Couples the ions to the model's electrostatics. */
export function coupleIons(
  setting: IonSetting,
  ions: IonFormulation,
  steady: boolean,
): ElectrolyteSystem {
  const { model, degree, rule, load, potentials } = setting;
  // A background that fades with the load makes the reference solution neutral at rest.
  const background = ionicCharge(model, potentials.reference.map(scalar)).times(
    scalar(load).minus(1),
  );
  const charge = ({ unknown }: FormContext): Scalar =>
    ionicCharge(model, ions.concentrations(unknown)).plus(background);
  const electric = electrostaticSetting(model, load, { degree, rule, ionicCharge: charge });
  const field = model.electrostatics.formulate(electric);
  return {
    system: new CoupledSystem(model.mesh, combine([field, ions]), { steady }),
    field,
    stateOf: (snapshot) =>
      stateOf(model, {
        time: snapshot.time,
        potential: snapshot.fields.scalar(POTENTIAL),
        concentrations: ions.concentrations(snapshot.fields).map((c) => snapshot.freeze(c)),
        fluxes: ions.fluxes(snapshot.fields).map((flux) => snapshot.freeze(flux)),
        outflow: (ion, facets) => ions.outflow(snapshot, ion, facets),
        charge: (facets) => chargeOn(facets, snapshot, electric, field),
      }),
  };
}
