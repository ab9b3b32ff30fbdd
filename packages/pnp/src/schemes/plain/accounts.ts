import {
  abs,
  dependsOn,
  extremes,
  type Field,
  functional,
  type Integral,
  linearForm,
  max,
  type Parameter,
  type Scalar,
  samplerOf,
  space,
  substitute,
  sumOfIntegrals,
  time,
} from "@weakform/assembly";
import type { Observed } from "@weakform/study";
import { freeEnergyDensity, levelsOf } from "../../activities/activity.ts";
import type { Holdings } from "../../audit/auditor.ts";
import { observeConcentration } from "../../audit/observation.ts";
import type { ElectrolyteModel } from "../../model/model.ts";
import { usualConcentrations } from "./steady.ts";

/** The live fields of a scheme whose unknowns are the concentrations at nodes. */
export interface PlainFields {
  readonly concentrations: readonly Field<"scalar">[];
  readonly potential: Scalar;
  /** Per volume. */
  readonly fieldEnergy: Scalar;
  readonly clock: Parameter;
  /** The time of the accepted state. */
  readonly lastClock: Parameter;
}

/** Under a logarithm, this stands in for a concentration that is not positive. */
const TRACE = 1e-100;

/** Sources may be large and nearly cancel the drift, so their rule is richer than the others. */
export function sourceRule(degree: number): { degree: number } {
  return { degree: 2 * degree + 6 };
}

/** RT (ln c + excess) + F valence φ for each species. */
export function electrochemicalPotentials(
  model: ElectrolyteModel,
  concentrations: readonly Scalar[],
  potential: Scalar,
): Scalar[] {
  const present = concentrations.map((c) => max(c, TRACE));
  return levelsOf(model, present).map((level, ion) =>
    level
      .times(model.thermalVoltage)
      .plus(potential.times(model.ions[ion].valence))
      .times(model.faraday),
  );
}

/** The totals that an audit needs of plain concentrations, which may be negative. */
export class Accounts {
  /** The work done during a step by fixed and surface charges that change. */
  readonly chargingWork: () => number;
  /** For each species, its source tested with each basis function, if it has one. */
  readonly sources: readonly ((() => Float64Array) | undefined)[];
  readonly #fields: PlainFields;
  readonly #amounts: readonly (() => number)[];
  readonly #grossAmounts: readonly (() => number)[];
  readonly #freeEnergy: () => number;
  readonly #levels: readonly (() => Float64Array)[];
  readonly #usual: readonly number[];

  constructor(model: ElectrolyteModel, fields: PlainFields) {
    const { mesh, regions } = model;
    const { concentrations, potential, clock } = fields;
    const [{ element, layout }] = concentrations;
    const { degree } = layout.dofMap.basis;
    const now = (value: Scalar): Scalar => substitute(value, [[time, clock]]);
    const total = (density: Scalar): (() => number) =>
      functional(density.dx(regions, { degree: degree + mesh.order - 1 }), mesh);
    this.#fields = fields;
    this.#amounts = concentrations.map((c) => functional(c.dx(regions), mesh));
    this.#grossAmounts = concentrations.map((c) => total(abs(c)));
    this.#freeEnergy = functional(substitute(freeEnergyOf(model, fields), [[time, clock]]), mesh);
    this.#levels = electrochemicalPotentials(model, concentrations, potential).map((level) =>
      nodalValues(now(level), concentrations[0], model.cells),
    );
    this.chargingWork = functional(chargingWorkOf(model, fields), mesh);
    this.sources = model.ions.map(
      ({ source }) =>
        source &&
        linearForm(space(mesh, element), (v) =>
          now(source).times(v).dx(regions, sourceRule(degree)),
        ).vector,
    );
    this.#usual = usualConcentrations(model).map(
      (usual, ion) => usual || Math.max(...extremes(concentrations[ion].values).map(Math.abs)) || 1,
    );
  }

  /** All but the residual of Gauss's law, which is the scheme's own. */
  holdings(): Omit<Required<Holdings>, "gaussResidual"> {
    const least = this.#fields.concentrations.map(({ values }) => extremes(values)[0]);
    return {
      amounts: this.#amounts.map((amount) => amount()),
      grossAmounts: this.#grossAmounts.map((amount) => amount()),
      leastConcentration: Math.min(...least),
      freeEnergy: this.#freeEnergy(),
    };
  }

  /** The rate at which inflows at the nodes supply a species, and their power. */
  intake(ion: number, inflows: Float64Array | undefined): { supply: number; power: number } {
    let [supply, power] = [0, 0];
    if (!inflows) return { supply, power };
    const levels = this.#levels[ion]();
    for (let node = 0; node < inflows.length; node++) {
      supply += inflows[node];
      power += inflows[node] * levels[node];
    }
    return { supply, power };
  }

  /** What error control sees of a species' values at the nodes. */
  observe(ion: number, values = this.#fields.concentrations[ion].values): Observed {
    return observeConcentration(values, this.#usual[ion]);
  }
}

function freeEnergyOf(model: ElectrolyteModel, fields: PlainFields): Integral<"none"> {
  const { degree } = fields.concentrations[0].layout.dofMap.basis;
  const present = fields.concentrations.map((c) => max(c, TRACE));
  return freeEnergyDensity(model, present)
    .times(model.thermalVoltage.times(model.faraday))
    .dx(model.regions, { degree: 4 * degree })
    .plus(fields.fieldEnergy.dx({ degree: 2 * degree + 2 }));
}

function chargingWorkOf(model: ElectrolyteModel, fields: PlainFields): Integral<"none"> {
  const work = (charge: Scalar): Scalar[] => {
    if (!dependsOn(charge, time)) return [];
    const [now, before] = [fields.clock, fields.lastClock].map((clock) =>
      substitute(charge, [[time, clock]]),
    );
    return [now.minus(before).times(fields.potential)];
  };
  return sumOfIntegrals("none", [
    ...work(model.fixedCharge).map((density) => density.dx()),
    ...model.walls.flatMap(({ facets, charge }) =>
      work(charge).map((density) => density.ds(facets, { side: model.regions })),
    ),
  ]);
}

/** Gives a function for an expression's values at the nodes of a field. */
function nodalValues(
  value: Scalar,
  { mesh, layout }: Field,
  cells: Int32Array,
): () => Float64Array {
  const { basis, cellDofs } = layout.dofMap;
  const sampler = samplerOf(value, mesh, basis.interpolation.points, cells);
  const values = new Float64Array(layout.size);
  return () => {
    const samples = sampler();
    for (let k = 0; k < cells.length; k++) {
      for (let node = 0; node < basis.size; node++) {
        values[cellDofs[cells[k] * basis.size + node]] = samples[k * basis.size + node];
      }
    }
    return values;
  };
}
