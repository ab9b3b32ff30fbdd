import {
  functional,
  interpolateInto,
  linearForm,
  type Scalar,
  sumOfIntegrals,
} from "@weakform/assembly";
import { convectionTerms } from "@weakform/flow";
import { CoupledSystem, combine, type Formulation } from "@weakform/study";
import { nodesOn } from "../../../audit/nodes.ts";
import { POTENTIAL } from "../../../electrostatics/electrostatics.ts";
import type { Momentum } from "../fluid/momentum.ts";
import { restingScales } from "../fluid/scales.ts";
import type { IonLevel, LogarithmicIons } from "../ions.ts";
import { productOf, sumOf } from "../vectors.ts";
import type { Balances } from "./balances.ts";

/** What the equations hold at the present unknowns. Lists follow the species. */
export interface Residuals {
  readonly species: readonly Float64Array[];
  readonly momentum?: Float64Array;
}

/** Amounts and energy are kept as well as the equations are solved. */
const ITERATIONS = { tolerance: 1e-12, maxIterations: 60 };

/** The nonlinear system of a step: ions, potential, and the velocity at the middle of the step. */
export class Stage {
  readonly system: CoupledSystem;
  /** The energy that the ions have lost in the step. */
  readonly dissipation: () => number;
  readonly #ions: LogarithmicIons;
  readonly #balances: Balances;
  readonly #momentum?: Momentum;
  readonly #unchanged: Readonly<Record<string, Scalar>>;
  readonly #ends: readonly Scalar[];
  readonly #sources: readonly (() => Float64Array)[];
  readonly #reservoirNodes: Int32Array;

  constructor(ions: LogarithmicIons, balances: Balances, momentum?: Momentum) {
    const { mesh, reservoirs } = ions.model;
    const { names } = balances;
    this.#ions = ions;
    this.#balances = balances;
    this.#momentum = momentum;
    const fluid = momentum ? [momentum.formulation, this.#forcing(momentum)] : [];
    const equations = combine([...balances.formulations(), ...fluid]);
    this.system = new CoupledSystem(mesh, equations, { steady: true });
    const { unknown } = this.system;
    this.dissipation = functional(balances.dissipation(unknown), mesh);
    this.#unchanged = Object.fromEntries(balances.unchanged().map((own, ion) => [names[ion], own]));
    this.#ends = balances.logarithms(unknown);
    this.#sources = names.map(
      (_, ion) => linearForm(ions.space, (v) => balances.source(ion, v)).vector,
    );
    this.#reservoirNodes = nodesOn(ions.space.layouts[0], reservoirs);
  }

  /** Sets the unknowns to those of a step in which the ions stay as they are. */
  guess(moment: number, last: IonLevel): void {
    const { clock, values, space, unknown } = this.system;
    clock.value = moment;
    values.fill(0);
    unknown.scalar(POTENTIAL).values.set(last.potential);
    interpolateInto(values, space, this.#unchanged);
    if (this.#momentum) unknown.vector("velocity").values.set(this.#momentum.carrier.values);
  }

  /** Solves the step that the balances are aimed at, and gives the level at its end. */
  solve(moment: number, last: IonLevel): IonLevel {
    const { space } = this.#ions;
    this.guess(moment, last);
    this.system.solve(ITERATIONS);
    const logarithms = this.#ends.map((end) =>
      interpolateInto(new Float64Array(space.size), space, end),
    );
    return this.#ions.settle(moment, logarithms, this.system.unknown.scalar(POTENTIAL).values);
  }

  /** The equations before constraints. */
  residuals(): Residuals {
    const rows = this.system.space.fields(this.system.form.vector());
    return {
      species: this.#balances.names.map((name) => rows[name].values),
      momentum: rows.velocity?.values,
    };
  }

  /** The rates at which sources and reservoirs supply each species, and their power. */
  intake({ species }: Residuals): { supplies: number[]; power: number } {
    const inflows = this.#sources.map((source, ion) => {
      const inflow = source();
      for (const node of this.#reservoirNodes) inflow[node] += species[ion][node];
      return inflow;
    });
    const powers = this.#balances.names.map((name, ion) =>
      productOf(inflows[ion], this.system.unknown.scalar(name).values),
    );
    return { supplies: inflows.map(sumOf), power: this.#ions.thermalEnergy * sumOf(powers) };
  }

  /** Convection, and the friction RT Σ c ∇μ, whose form is the transpose of that which carries the ions. */
  #forcing({ flow, carrier }: Momentum): Formulation {
    const { names, carried } = this.#balances;
    const { model, thermalEnergy } = this.#ions;
    const along = this.#balances.carriage();
    return {
      elements: {},
      tuning: restingScales(model, flow),
      residual({ unknown, test }) {
        const w = test.vector("velocity");
        const frictions = names.flatMap(
          (name, ion) => along?.(carried[ion].times(thermalEnergy), w, unknown.scalar(name)) ?? [],
        );
        const convection = convectionTerms(flow, carrier, unknown.vector("velocity"), w);
        return sumOfIntegrals("test", [convection, ...frictions]);
      },
    };
  }
}
