import { type Integral, sumOfIntegrals } from "@weakform/assembly";
import {
  CoupledSystem,
  combine,
  type FieldSet,
  type FormContext,
  type Formulation,
  ImplicitStepper,
  rangeOver,
  type SteadySolver,
  type Stepper,
  type StepperSettings,
  type TimeLevels,
} from "@weakform/study";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { type ElectrolyteModel, ionicCharge } from "../../model/model.ts";
import { middleBulk } from "../../model/species.ts";
import { widthOf } from "../../model/width.ts";
import type { ElectrolyteInitial } from "../../options.ts";
import type { ElectrolyteState } from "../../state.ts";
import { sourceRule } from "../plain/accounts.ts";
import { keptAmounts, underLoad } from "../plain/steady.ts";
import { MixedAudit } from "./audit.ts";
import { concentrationsOf, gaussSolver, setFluxes, setInitial } from "./fields.ts";
import {
  chargeLoad,
  driftOf,
  elementsOf,
  type Law,
  loadOf,
  type MixedModel,
  mixedModel,
  operatorOf,
  type Tests,
} from "./laws.ts";
import { mixedState } from "./state.ts";

/** All laws as one system, with the drift at the new time. */
export function implicitStepper(
  mixed: MixedModel,
  settings: StepperSettings<ElectrolyteInitial>,
): Stepper<ElectrolyteState> {
  const system = new CoupledSystem(mixed.model.mesh, combine(formulations(mixed)), {
    steady: false,
  });
  setInitial(mixed, system, settings);
  gaussSolver(mixed, system)();
  setFluxes(mixed, system);
  const audit = new MixedAudit(mixed, system, system.levels as TimeLevels);
  return new ImplicitStepper(system, settings, {
    auditor: audit,
    observe: () => audit.observe(),
    stateOf: (snapshot) => mixedState(mixed, snapshot),
  });
}

/** The same system without time derivatives. */
export function steadySolver(
  given: ElectrolyteModel,
  order: number,
): SteadySolver<ElectrolyteState> {
  const { model, load, rest } = underLoad(given);
  const mixed = mixedModel(model, order);
  const pieces = [...formulations(mixed), ...keptAmounts(model)];
  const system = new CoupledSystem(model.mesh, combine(pieces), { steady: true });
  for (const [ion, c] of concentrationsOf(mixed, system.unknown).entries())
    c.values.fill(rest[ion]);
  return system.steadySolver(load, (snapshot) => mixedState(mixed, snapshot));
}

function formulations(mixed: MixedModel): Formulation[] {
  const { model, gauss, species } = mixed;
  const [, voltage] = rangeOver(model.thermalVoltage, model.mesh, model.cells);
  const usual = middleBulk(model);
  const electric = formulate(model, gauss, voltage, ({ unknown }, tests) =>
    chargeLoad(mixed, tests, ionicCharge(model, concentrationsOf(mixed, unknown))),
  );
  const transport = species.map((law, ion) =>
    formulate(model, law, usual[ion], ({ unknown, rate }, tests) => {
      const supply = rate(unknown.scalar(law.names.value)).neg();
      const { source } = model.ions[ion];
      const made = source?.times(tests.value).dx(law.regions, sourceRule(mixed.order));
      return loadOf(law, tests, { drift: driftOf(mixed, ion, unknown), supply }).minus(
        made ?? sumOfIntegrals("test", []),
      );
    }),
  );
  const zeroMean = model.fixedPotentials.length === 0 ? [POTENTIAL] : [];
  return [{ ...electric, zeroMean }, ...transport];
}

/** One law, whose value is usually about `scale`. */
function formulate(
  { mesh, cells }: ElectrolyteModel,
  law: Law,
  scale: number,
  load: (context: FormContext, tests: Tests) => Integral<"test">,
): Formulation {
  const { names } = law;
  // A flux's unknowns are totals over facets. It vanishes at equilibrium, so it needs a size: that
  // which a change of `scale` across one cell would drive.
  const cell = widthOf(mesh) / mesh.cellCount ** (1 / mesh.dimension);
  const [, conductivity] = rangeOver(law.conductivity, mesh, cells);
  const flow = conductivity * scale * cell ** (mesh.dimension - 2);
  const testsOf = (test: FieldSet<"test">): Tests => ({
    flux: test.vector(names.flux),
    value: test.scalar(names.value),
  });
  return {
    elements: elementsOf([law]),
    conditions: law.outflows.map(({ facets, value }) => ({
      field: names.flux,
      place: facets,
      value: { normal: value },
    })),
    tuning: { [names.flux]: { scale: flow }, [names.value]: { scale } },
    residual(context) {
      const { unknown, test } = context;
      const unknowns = { flux: unknown.vector(names.flux), value: unknown.scalar(names.value) };
      return operatorOf(law, unknowns, testsOf(test)).minus(load(context, testsOf(test)));
    },
  };
}
