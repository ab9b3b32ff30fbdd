import {
  bilinearForm,
  div,
  dot,
  type Field,
  linearForm,
  type Parameter,
  type Scalar,
  solve,
  space,
  substitute,
  time,
} from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import type { SparseMatrix } from "@weakform/linalg";
import type { FieldSet, LiveSystem, StepperSettings } from "@weakform/study";
import { negligibleCharge } from "../../model/balance.ts";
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
  const solver = new LawSolver(model.mesh, gauss, live.clock, {
    zeroMean,
    imbalance: negligibleCharge(model),
  });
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
  const concentrations = concentrationsOf(mixed, live.unknown);
  const [{ mesh, element, layout }] = concentrations;
  const cellwise = space(mesh, element);
  const mass = bilinearForm(cellwise, (c, v) => c.times(v).dx(element.regions)).matrix();
  for (const [ion, { values }] of concentrations.entries()) {
    const rule = sourceRule(mixed.order);
    linearForm(cellwise, (v) => initial[ion].times(v).dx(element.regions, rule)).vector(values);
    if (!values.every(Number.isFinite)) {
      const { name } = mixed.model.ions[ion];
      throw new InputError(
        `The initial concentration of ${describe(name)} is not finite everywhere.`,
      );
    }
    solveCellByCell(mass, layout.dofMap.basis.size, values);
  }
}

/** Solves in place with a matrix that has a positive definite block for each cell, and nothing else. */
function solveCellByCell(matrix: SparseMatrix, size: number, values: Float64Array): void {
  const block = new Float64Array(size * size);
  for (let first = 0; first < values.length; first += size) {
    for (let k = 0; k < block.length; k++)
      block[k] = matrix.get(first + Math.floor(k / size), first + (k % size));
    for (let pivot = 0; pivot < size; pivot++) {
      for (let row = 0; row < size; row++) {
        if (row === pivot) continue;
        const factor = block[row * size + pivot] / block[pivot * size + pivot];
        for (let k = pivot; k < size; k++)
          block[row * size + k] -= factor * block[pivot * size + k];
        values[first + row] -= factor * values[first + pivot];
      }
    }
    for (let row = 0; row < size; row++) values[first + row] /= block[row * size + row];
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
