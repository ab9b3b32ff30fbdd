import { SolverError } from "@weakform/diagnostics";
import {
  brief,
  type CoupledSystem,
  type Iteration,
  type IterationOptions,
  rangeOver,
} from "@weakform/study";
import { electrochemicalNames, type IonFormulation } from "../electrochemical/setting.ts";
import { POTENTIAL } from "../electrostatics/electrostatics.ts";
import { AndersonMixing } from "./anderson.ts";
import type { RestSetting } from "./setting.ts";
import { Splitting } from "./splitting.ts";

/** Passes are cheap and converge linearly, so this many count as one iteration. */
const PASSES_PER_ITERATION = 40;

/** Longer steps, in kT, leave the range in which exponentials can be extrapolated. */
const LONGEST_STEP = 1;

/** How the passes are weighed. */
export interface AlternationRule {
  /** The penalty on a wrong amount in a pass, counted from 0; Infinity keeps the amounts exactly. */
  penalty(pass: number): number;
  /** The weight of the old values in each step. Without it, Anderson mixing chooses the steps. */
  readonly relaxation?: number;
}

/** Solves a Poisson-Boltzmann system by turns for the ions and their field. */
export class Alternation implements Iteration {
  readonly values: Float64Array;
  readonly #splitting: Splitting;
  readonly #rule: AlternationRule;
  /** Turn the potential and the electrochemical potentials into kT. Other fields follow from them. */
  readonly #weights: Float64Array;

  constructor(
    setting: RestSetting,
    ions: IonFormulation,
    whole: CoupledSystem,
    rule: AlternationRule,
  ) {
    const { model } = setting;
    this.values = whole.values;
    this.#splitting = new Splitting(setting, ions, whole);
    this.#rule = rule;
    this.#weights = new Float64Array(whole.values.length);
    const weights = whole.space.fields(this.#weights);
    weights[POTENTIAL].values.fill(1 / rangeOver(model.thermalVoltage, model.mesh, model.cells)[1]);
    for (const name of electrochemicalNames(model)) weights[name]?.values.fill(1);
  }

  solve({ tolerance = 1e-10, maxIterations = 25 }: IterationOptions): { iterations: number } {
    const { values } = this;
    const { penalty, relaxation } = this.#rule;
    const mixing = new AndersonMixing(this.#weights);
    const passes = maxIterations * PASSES_PER_ITERATION;
    let distance = Infinity;
    for (let pass = 0; pass < passes; pass++) {
      const misfit = this.#splitting.pass(penalty(pass)).map((value, k) => value - values[k]);
      distance = this.#sizeOf(misfit);
      if (distance <= tolerance * Math.max(1, this.#sizeOf(values))) {
        return { iterations: Math.ceil(pass / PASSES_PER_ITERATION) };
      }
      const step =
        relaxation === undefined
          ? mixing.step(values, misfit)
          : misfit.map((value) => (1 - relaxation) * value);
      const damping = Math.min(1, LONGEST_STEP / this.#sizeOf(step));
      for (let k = 0; k < values.length; k++) values[k] += damping * step[k];
    }
    const remedy = relaxation === undefined ? "" : "a relaxation closer to 1, none, or ";
    throw new SolverError(
      `After ${passes} passes the potential still changes by ${brief(distance)} kT/e. Passes are slow ` +
        `in a domain of many Debye lengths: use ${remedy}the algorithm "newton".`,
    );
  }

  #sizeOf(vector: Float64Array): number {
    return vector.reduce((most, value, k) => Math.max(most, Math.abs(value) * this.#weights[k]), 0);
  }
}
