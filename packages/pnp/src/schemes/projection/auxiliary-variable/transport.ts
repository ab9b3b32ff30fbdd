import {
  atTime,
  dot,
  exp,
  type Field,
  functional,
  grad,
  interpolate,
  linearForm,
  log,
  parameter,
  type Scalar,
  space,
  sumOfIntegrals,
  type Vector,
} from "@weakform/assembly";
import { describe, SolverError } from "@weakform/diagnostics";
import type { Formulation } from "@weakform/study";
import { ConstantSystem } from "../constant-system.ts";
import type { IonLevel, LogarithmicIons } from "../ions.ts";
import { beyond } from "../vectors.ts";
import type { Formula } from "./formula.ts";

/** What the transport keeps of a moment. */
export interface TransportLevel {
  readonly ions: IonLevel;
  /** The potential that makes the ions drift. */
  readonly drifting: Float64Array;
  /** For each species, the amount that each compartment is to hold. */
  readonly amounts: readonly Float64Array[];
}

/**
 * The equations of σ = ln c, ∂σ/∂t = ∇·(D∇μ) + (D∇μ − u)·∇σ + source / c, of which only the diffusion of σ
 * is implicit. They do not conserve, so each compartment is then scaled to the amount that it must hold.
 */
export class LogarithmicTransport {
  /** RT Σ ∫ D c |∇μ|², and the power of the sources, at the live ions. */
  readonly dissipation: () => number;
  readonly sourcePower: () => number;
  readonly #ions: LogarithmicIons;
  readonly #clock = parameter(0);
  readonly #rate = parameter(1);
  /** For the species in hand: the base of its difference, and its extrapolation. */
  readonly #base: Field<"scalar">;
  readonly #expected: Field<"scalar">;
  readonly #potential: Field<"scalar">;
  readonly #systems: readonly ConstantSystem[];
  readonly #sources: readonly (() => Float64Array)[];
  /** The amounts in the compartments, if σ were `#expected`. */
  readonly #held: () => Float64Array;
  readonly #compartmentOfNode: Int32Array;

  constructor(ions: LogarithmicIons, carrier?: Vector) {
    const { model, rule, thermalEnergy } = ions;
    const { mesh, regions } = model;
    this.#ions = ions;
    [this.#base, this.#expected] = [ions.space.fields(), ions.space.fields()];
    this.#potential = space(mesh, ions.potential.element).fields();
    this.#systems = model.ions.map(
      ({ diffusivity }, ion) =>
        new ConstantSystem(mesh, this.#equation(ion, carrier), [diffusivity, this.#rate]),
    );
    this.#compartmentOfNode = compartmentsOfNodes(ions);
    this.#held = this.#byCompartment(exp(this.#expected));
    this.#sources = model.ions.map(({ source }) => this.#byCompartment(source));
    const total = (densities: readonly Scalar[]): (() => number) => {
      const terms = densities.map((density) =>
        atTime(density, this.#clock).times(thermalEnergy).dx(regions, rule),
      );
      return functional(sumOfIntegrals("none", terms), mesh);
    };
    this.dissipation = total(
      ions.concentrations.map((c, ion) =>
        dot(ions.slope(ion), ions.slope(ion)).times(c).times(model.ions[ion].diffusivity),
      ),
    );
    this.sourcePower = total(
      model.ions.flatMap(
        ({ source }, ion) =>
          source?.times(ions.logarithms[ion].plus(ions.electric(ion, ions.potential))) ?? [],
      ),
    );
  }

  /** The level of some concentrations, with exactly their amounts. */
  start(moment: number, concentrations: readonly Scalar[]): TransportLevel {
    const amounts = concentrations.map((c) => this.#byCompartment(c)());
    const logarithms = concentrations.map((c, ion) =>
      this.#scaled(interpolate(this.#ions.space, log(c)).values, amounts[ion]),
    );
    const ions = this.#ions.settle(moment, logarithms);
    return { ions, drifting: ions.potential, amounts };
  }

  /** The next level, and the rate at which each species is made in each compartment. */
  advance(
    moment: number,
    { rate, lag, reach }: Formula,
    last: TransportLevel,
    before: TransportLevel,
  ): Omit<TransportLevel, "drifting"> & { readonly made: readonly Float64Array[] } {
    this.#clock.value = moment;
    this.#rate.value = rate;
    this.#potential.values.set(beyond(last.drifting, before.drifting, reach));
    const made = this.#sources.map((source) => source());
    const amounts = made.map((own, ion) =>
      beyond(last.amounts[ion], before.amounts[ion], lag).map((base, k) => base + own[k] / rate),
    );
    const logarithms = this.#systems.map((system, ion) => {
      const [recent, earlier] = [last, before].map(({ ions }) => ions.logarithms[ion]);
      this.#requireRemainder(ion, amounts[ion]);
      this.#base.values.set(beyond(recent, earlier, lag));
      this.#expected.values.set(beyond(recent, earlier, reach));
      system.solveAt(moment);
      return this.#scaled(system.values, amounts[ion]);
    });
    return { ions: this.#ions.settle(moment, logarithms), amounts, made };
  }

  #equation(ion: number, carrier?: Vector): Formulation {
    const ions = this.#ions;
    const { diffusivity, source } = ions.model.ions[ion];
    const expected = this.#expected;
    const pull = ions.slope(ion, expected, this.#potential).times(diffusivity);
    const advected = dot(carrier ? pull.minus(carrier) : pull, grad(expected));
    const explicit = source ? advected.plus(source.times(exp(expected.neg()))) : advected;
    return {
      elements: { logarithm: ions.space.elements },
      residual: ({ unknown, test }) => {
        const [logarithm, v] = [unknown.scalar("logarithm"), test.scalar("logarithm")] as const;
        const flux = ions.slope(ion, logarithm, this.#potential).times(diffusivity);
        const change = logarithm.minus(this.#base).times(this.#rate).minus(explicit);
        return dot(flux, grad(v)).plus(change.times(v)).dx(ions.model.regions, ions.rule);
      },
    };
  }

  #requireRemainder(ion: number, amounts: Float64Array): void {
    if (amounts.every((amount) => amount > 0)) return;
    const { name } = this.#ions.model.ions[ion];
    throw new SolverError(`The source of ${describe(name)} has taken more than there was.`);
  }

  /** σ + ln λ, with the λ that gives each compartment its amount. */
  #scaled(logarithm: Float64Array, amounts: Float64Array): Float64Array {
    this.#expected.values.set(logarithm);
    const shifts = this.#held().map((held, part) => Math.log(amounts[part] / held));
    return logarithm.map((value, node) => value + shifts[this.#compartmentOfNode[node]]);
  }

  /** Gives a function for the integrals of a density over the compartments. */
  #byCompartment(density: Scalar | undefined): () => Float64Array {
    const { model, rule, space: logarithmic } = this.#ions;
    const count = model.compartments.isClosed.length;
    if (!density) return () => new Float64Array(count);
    const timed = atTime(density, this.#clock);
    const form = linearForm(logarithmic, (v) => timed.times(v).dx(model.regions, rule));
    return () => {
      const [totals, shares] = [new Float64Array(count), form.vector()];
      for (let node = 0; node < shares.length; node++)
        totals[this.#compartmentOfNode[node]] += shares[node];
      return totals;
    };
  }
}

function compartmentsOfNodes({ model, space: logarithmic }: LogarithmicIons): Int32Array {
  const { cellDofs, basis, count } = logarithmic.layouts[0].dofMap;
  const parts = new Int32Array(count);
  for (const cell of model.cells) {
    for (let node = 0; node < basis.size; node++)
      parts[cellDofs[cell * basis.size + node]] = model.compartments.ofCell[cell];
  }
  return parts;
}
