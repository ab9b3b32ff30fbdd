import {
  bilinearForm,
  div,
  dot,
  type Field,
  linearForm,
  type Parameter,
  project,
  type Scalar,
  solve,
  space,
  substitute,
  time,
} from "@weakform/assembly";
import type { FieldSet, LiveSystem, StepperSettings } from "@weakform/study";
import { initialConcentrations } from "../../model/initial.ts";
import { ionicCharge } from "../../model/model.ts";
import type { ElectrolyteInitial } from "../../options.ts";
import { sourceRule } from "../plain/accounts.ts";
import { LawSolver } from "./law-solver.ts";
import { chargeLoad, driftOf, type Law, loadOf, type MixedModel } from "./laws.ts";

/** The unknowns of all laws, at the time of a clock. */
export interface MixedFields extends LiveSystem {
  readonly clock: Parameter;
}

/** The concentrations among some fields. */
export function concentrationsOf({ species }: MixedModel, fields: FieldSet): Field<"scalar">[] {
  return species.map(({ names }) => fields.scalar(names.value));
}

/** The coefficients of a law's flux and value, shared with the fields. */
export function stretchOf({ names }: Law, { space: all, values }: MixedFields): Float64Array {
  const last = all.layoutOf(names.value);
  return values.subarray(all.layoutOf(names.flux).offset, last.offset + last.size);
}

/** Gives a function that solves for the displacement and potential of the present concentrations. */
export function gaussSolver(mixed: MixedModel, live: MixedFields): () => void {
  const { model, gauss } = mixed;
  const zeroMean = model.fixedPotentials.length === 0;
  const solver = new LawSolver(model.mesh, gauss, live.clock, { zeroMean });
  const charge = ionicCharge(model, concentrationsOf(mixed, live.unknown));
  const load = solver.compile((tests) => chargeLoad(mixed, tests, charge));
  return () => solver.solve(load(), stretchOf(gauss, live));
}

/** Sets the clock and the concentrations for the start of a run. A projection keeps each cell's amounts. */
export function setInitial(
  mixed: MixedModel,
  live: MixedFields,
  settings: StepperSettings<ElectrolyteInitial>,
): void {
  const initial = initialConcentrations(mixed.model, settings, { signed: true });
  live.clock.value = settings.start;
  for (const [ion, { mesh, element, values }] of concentrationsOf(mixed, live.unknown).entries()) {
    values.set(project(space(mesh, element), initial[ion], sourceRule(mixed.order)).values);
  }
}

/** Sets the fluxes that go with the present concentrations and field. A step has no need of them. */
export function setFluxes(mixed: MixedModel, { unknown, clock }: MixedFields): void {
  for (const [ion, law] of mixed.species.entries()) {
    const { mesh, element, values } = unknown.vector(law.names.flux);
    const fluxes = space(mesh, { flux: element });
    const concentration: Scalar = unknown.scalar(law.names.value);
    const mass = bilinearForm(fluxes, (trials, tests) =>
      substitute(dot(trials.flux.over(law.conductivity), tests.flux).dx(law.regions), [
        [time, clock],
      ]),
    );
    const load = linearForm(fluxes, ({ flux }) => {
      // With div χ for v, the term of the supply is (c, div χ).
      const drive = { drift: driftOf(mixed, ion, unknown), supply: concentration.neg() };
      return substitute(loadOf(law, { flux, value: div(flux) }, drive), [[time, clock]]);
    });
    const dirichlet = law.outflows.map(({ facets }) => ({
      field: "flux",
      place: facets,
      value: { normal: 0 },
    }));
    values.set(solve(mass, load, { dirichlet }).flux.values);
  }
}
