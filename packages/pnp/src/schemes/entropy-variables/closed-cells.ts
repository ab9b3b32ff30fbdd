import {
  conditional,
  type Element,
  greaterThan,
  type Integral,
  type Scalar,
  type ScalarValue,
  space,
  sumOfIntegrals,
  unknownPerPart,
} from "@weakform/assembly";
import { combine, type FormContext, type Formulation } from "@weakform/study";
import type { ElectrolyteModel } from "../../model/model.ts";
import { electrochemicalNames, type IonFormulation, type IonSetting } from "./transport.ts";

/** One number per compartment. */
export function perCompartment({ compartments, regions }: ElectrolyteModel): Element<"scalar"> {
  return unknownPerPart(compartments.ofCell, regions);
}

/** One value in the closed compartments, and another in those that touch a reservoir. */
export function whereClosed(model: ElectrolyteModel, closed: Scalar, open: ScalarValue): Scalar {
  const { isClosed } = model.compartments;
  if (isClosed.every(Boolean)) return closed;
  const flags = space(model.mesh, perCompartment(model)).fields(
    Float64Array.from(isClosed, Number),
  );
  return conditional(greaterThan(flags, 0), closed, open);
}

/**
 * An unknown per species and compartment, whose equation is that a closed compartment holds the
 * amount that the bulk implies. In an open one the unknown is zero.
 */
export function keptAmounts(
  setting: IonSetting,
  names: readonly string[],
  concentrations: IonFormulation["concentrations"],
): Formulation {
  const { model, potentials, load } = setting;
  return {
    elements: Object.fromEntries(names.map((name) => [name, perCompartment(model)])),
    residual({ unknown, test }) {
      const equations = concentrations(unknown).map((c, ion) => {
        const reference = potentials.reference[ion];
        const wanted = model.ions[ion].bulk.minus(reference).times(load).plus(reference);
        return whereClosed(model, c.minus(wanted), unknown.scalar(names[ion]))
          .times(test.scalar(names[ion]))
          .dx(model.regions, setting.rule);
      });
      return sumOfIntegrals("test", equations);
    },
  };
}

/** Steady transport leaves the amounts in a closed compartment open, so multipliers fix them. */
export function withKeptAmounts(setting: IonSetting, ions: IonFormulation): IonFormulation {
  const { model } = setting;
  if (!model.compartments.isClosed.includes(true)) return ions;
  const balances = electrochemicalNames(model);
  const names = model.ions.map(({ name }) => `amount of ${name}`);
  const supply = ({ unknown, test }: FormContext): Integral<"test"> =>
    sumOfIntegrals(
      "test",
      names.map((name, ion) =>
        unknown.scalar(name).times(test.scalar(balances[ion])).dx(model.regions, setting.rule),
      ),
    );
  // A multiplier is zero but for round-off, so it has no size of its own to converge to.
  const tuning = Object.fromEntries(names.map((name) => [name, { scale: Number.MAX_VALUE }]));
  return {
    ...ions,
    ...combine([
      ions,
      keptAmounts(setting, names, ions.concentrations),
      { elements: {}, tuning, residual: supply },
    ]),
  };
}
