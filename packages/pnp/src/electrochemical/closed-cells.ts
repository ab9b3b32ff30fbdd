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
import type { ElectrolyteModel } from "../model/model.ts";
import { electrochemicalNames, type IonFormulation, type IonSetting } from "./setting.ts";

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

/** The quantities, one per species, whose means a closed compartment keeps. */
export type Kept = (concentrations: readonly Scalar[]) => readonly Scalar[];

/**
 * An unknown per species and compartment, whose equation is that a closed compartment holds the
 * amount that the bulk implies. In an open one the unknown is zero.
 */
export function keptAmounts(
  setting: IonSetting,
  names: readonly string[],
  concentrations: IonFormulation["concentrations"],
  kept: Kept = (amounts) => amounts,
): Formulation {
  const { model, potentials, load } = setting;
  const wanted = kept(
    potentials.reference.map((start, k) => model.ions[k].bulk.minus(start).times(load).plus(start)),
  );
  return {
    elements: Object.fromEntries(names.map((name) => [name, perCompartment(model)])),
    residual({ unknown, test }) {
      const equations = kept(concentrations(unknown)).map((c, ion) =>
        whereClosed(model, c.minus(wanted[ion]), unknown.scalar(names[ion]))
          .times(test.scalar(names[ion]))
          .dx(model.regions, setting.rule),
      );
      return sumOfIntegrals("test", equations);
    },
  };
}

/** Steady transport leaves the amounts in a closed compartment open, so multipliers fix them. */
export function withKeptAmounts<Ions extends Formulation & Pick<IonFormulation, "concentrations">>(
  setting: IonSetting,
  ions: Ions,
  kept?: Kept,
): Ions {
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
      keptAmounts(setting, names, ions.concentrations, kept),
      { elements: {}, tuning, residual: supply },
    ]),
  };
}
