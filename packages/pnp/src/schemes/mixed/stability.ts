import {
  abs,
  div,
  dot,
  functional,
  max,
  type Parameter,
  parameter,
  rangeAt,
  type Scalar,
  scalar,
  substitute,
  time,
  vertexRule,
} from "@weakform/assembly";
import { SolverError } from "@weakform/diagnostics";
import { brief, FieldSet, type TimeLevels } from "@weakform/study";
import { concentrationsOf, type MixedFields } from "./fields.ts";
import { driftOf, driftVelocity, fluxOf, type MixedModel } from "./laws.ts";

/** A change below this part of the concentration may be round-off, whose shape says nothing. */
const NOISE = 1e-9;

/** Unstable waves swing or travel. A change that is this close to the last one needs no test. */
const SMOOTH = 0.05;

/**
 * Watches the explicit drift. A wave of number k grows if τ σ/ε > 2 + τ D k², where σ is the
 * conductivity, or if τ v²/D > 2 + τ D k², where v is the drift velocity. Held at every point, that
 * would forbid steps which are stable, since thin layers hold no long waves. So both are tested as
 * Rayleigh quotients of each step's change, which a growing wave soon dominates.
 */
export class StabilityWatch {
  readonly #mixed: MixedModel;
  readonly #clock: Parameter;
  readonly #step = parameter(0);
  /** The trial, the accepted state and the one before it. */
  readonly #states: readonly FieldSet[];
  /** Each is positive if the last change is one that grows. */
  readonly #growths: { readonly relaxation: () => number; readonly drift: () => number };

  constructor(mixed: MixedModel, live: MixedFields, levels: TimeLevels) {
    const { mesh, regions } = mixed.model;
    const total = (density: Scalar): (() => number) =>
      functional(this.#now(density).dx(regions, { degree: 2 * mixed.order + 2 }), mesh);
    this.#mixed = mixed;
    this.#clock = live.clock;
    this.#states = [
      live.unknown,
      ...levels.values.map((values) => new FieldSet(live.space.fields(values))),
    ];
    this.#growths = { relaxation: total(this.#relaxation()), drift: total(this.#drift()) };
  }

  /** Throws, naming a safe step, if the trial shows this one to be unstable. */
  check(step: number, isFirst: boolean): void {
    this.#step.value = step;
    const { relaxation, drift } = this.#growths;
    // The initial state has no flux to compare with.
    const grows = this.#hasTurned() && (relaxation() > 0 || (!isFirst && drift() > 0));
    if (!grows) return;
    throw new SolverError(
      `The drift is explicit, and unstable at that step. A safe step is ${brief(this.#safeStep())}. ` +
        'For longer ones use mixedRaviartThomas({ drift: "implicit" }).',
    );
  }

  /** (τ σ/ε − 2) |δD|² − τ D (div δD)², over ε. */
  #relaxation(): Scalar {
    const { model, gauss } = this.#mixed;
    const [trial, accepted] = this.#states.map((state) => state.vector(gauss.names.flux));
    const change = trial.minus(accepted);
    const fastest = model.ions.map(({ diffusivity }) => diffusivity).reduce((a, b) => max(a, b));
    return dot(change, change)
      .times(
        this.#relaxationRate((c) => c)
          .times(this.#step)
          .minus(2),
      )
      .minus(div(change).pow(2).times(fastest).times(this.#step))
      .over(model.permittivity);
  }

  /** Σ (τ v²/D − 2) δc² − τ |δ(diffusive flux)|² / D. */
  #drift(): Scalar {
    const mixed = this.#mixed;
    const states = this.#states;
    const terms = mixed.species.map((law, ion) => {
      const [now, before] = [0, 1].map((level) =>
        fluxOf(law, states[level]).minus(driftOf(mixed, ion, states[level + 1])),
      );
      const diffusion = now.minus(before);
      const change = states[0].scalar(law.names.value).minus(states[1].scalar(law.names.value));
      return change
        .pow(2)
        .times(this.#driftRate(ion).times(this.#step).minus(2))
        .minus(dot(diffusion, diffusion).times(this.#step).over(law.conductivity));
    });
    return terms.reduce((sum, term) => sum.plus(term));
  }

  /** σ/ε in the accepted state. */
  #relaxationRate(count: (concentration: Scalar) => Scalar): Scalar {
    const { ions, faraday, permittivity, thermalVoltage } = this.#mixed.model;
    return concentrationsOf(this.#mixed, this.#states[1])
      .map((c, ion) => count(c).times(ions[ion].diffusivity.times(ions[ion].valence ** 2)))
      .reduce((sum, term) => sum.plus(term), scalar(0))
      .times(faraday)
      .over(permittivity.times(thermalVoltage));
  }

  /** v²/D in the accepted state. */
  #driftRate(ion: number): Scalar {
    const velocity = driftVelocity(this.#mixed, ion, this.#states[1]);
    return dot(velocity, velocity).over(this.#mixed.species[ion].conductivity);
  }

  /** Half of what both limits together allow at the worst point, since layers go on to steepen. */
  #safeStep(): number {
    const { mesh, cells, ions } = this.#mixed.model;
    const drift = ions.map((_, ion) => this.#driftRate(ion)).reduce((a, b) => max(a, b));
    const rate = this.#now(this.#relaxationRate(abs).plus(drift));
    return 1 / rangeAt(rate, mesh, vertexRule(mesh.dimension).points, cells)[1];
  }

  /** Whether the change of the concentrations differs from the one before, by more than round-off. */
  #hasTurned(): boolean {
    const [trial, accepted, earlier] = this.#states.map((state) =>
      concentrationsOf(this.#mixed, state),
    );
    let [turn, change, size] = [0, 0, 0];
    for (const [ion, { values }] of trial.entries()) {
      const [last, before] = [accepted[ion].values, earlier[ion].values];
      for (let k = 0; k < values.length; k++) {
        turn = Math.max(turn, Math.abs(values[k] - 2 * last[k] + before[k]));
        change = Math.max(change, Math.abs(values[k] - last[k]));
        size = Math.max(size, Math.abs(values[k]));
      }
    }
    return change > NOISE * size && turn > SMOOTH * change;
  }

  #now(value: Scalar): Scalar {
    return substitute(value, [[time, this.#clock]]);
  }
}
