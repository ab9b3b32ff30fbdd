import type { Parameter } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import type { State } from "./running/run.ts";
import { type SteadyOptions, type SteadySolver, steady, sweep } from "./steady/steady.ts";
import { type Evolution, evolve } from "./transient/evolve.ts";
import type { EvolveOptions } from "./transient/options.ts";
import type { Stepper, StepperSettings } from "./transient/stepper.ts";

/** A scheme applied to one problem. Each run makes a solver of its own. */
export interface Method<S extends State, Initial> {
  /** The scheme's name, for messages. */
  readonly name: string;
  steady?(): SteadySolver<S>;
  stepper?(settings: StepperSettings<Initial>): Stepper<S>;
}

/** A mesh, a model and boundaries, ready to be solved. */
export class Problem<S extends State, Initial, Measures> {
  readonly #method: Method<S, Initial>;
  readonly #check: () => void;

  /** `check` throws if the problem's data are not valid at its parameters' present values. */
  constructor(method: Method<S, Initial>, check: () => void = () => {}) {
    this.#method = method;
    this.#check = check;
  }

  /** The steady state, found from rest by continuation. Data that hold `time` are taken at 0. */
  async steady(options: SteadyOptions = {}): Promise<S> {
    this.#check();
    return steady(this.#steadySolver(), options);
  }

  /** The steady state at each value of a parameter, which gets its old value back afterwards. */
  async sweep(
    parameter: Parameter,
    values: readonly number[],
    options: SteadyOptions = {},
  ): Promise<S[]> {
    return sweep(this.#steadySolver(), { parameter, values, check: this.#check }, options);
  }

  /** A run in time, with an audit of what the scheme should preserve. */
  async evolve(options: EvolveOptions<S, Initial, Measures>): Promise<Evolution<S, Measures>> {
    const { name, stepper } = this.#method;
    if (!stepper)
      throw new InputError(`${name} solves for steady states only. Use steady, or another scheme.`);
    this.#check();
    return evolve(stepper.bind(this.#method), options);
  }

  #steadySolver(): () => SteadySolver<S> {
    const { name, steady: prepare } = this.#method;
    if (!prepare)
      throw new InputError(`${name} only steps through time. Use evolve, or another scheme.`);
    return prepare.bind(this.#method);
  }
}
