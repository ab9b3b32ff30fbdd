import { integrate, type Parameter, parameter, scalar, sumOfIntegrals } from "@weakform/assembly";
import { CoupledSystem, combine, FieldSet, type Formulation } from "@weakform/study";
import type { IonFormulation } from "../electrochemical/setting.ts";
import { POTENTIAL } from "../electrostatics/electrostatics.ts";
import { electrostaticSetting } from "../electrostatics/setting.ts";
import { ionicCharge } from "../model/model.ts";
import type { RestSetting } from "./setting.ts";

/** The halves are solved to round-off, since the outer iteration amplifies their errors. */
const INNER = { tolerance: 1e-12, maxIterations: 100 };

/** The Poisson-Boltzmann system in two halves: the ions in a given potential, and their field. */
export class Splitting {
  readonly #whole: CoupledSystem;
  readonly #ions?: CoupledSystem;
  readonly #field: CoupledSystem;
  /** The reciprocal of the penalty on a wrong amount. At zero the amounts are kept exactly. */
  readonly #slack: Parameter = parameter(0);
  /** The mean charge density, where no boundary could take it up. */
  readonly #surplus: Parameter = parameter(0);
  readonly #volume?: number;

  constructor(setting: RestSetting, ions: IonFormulation, whole: CoupledSystem) {
    const { model } = setting;
    const { mesh } = model;
    const systemOf = (half: Formulation) => new CoupledSystem(mesh, half, { steady: true });
    this.#whole = whole;
    this.#field = systemOf(this.#fieldHalf(setting, ions));
    if (model.compartments.isClosed.includes(true))
      this.#ions = systemOf(this.#ionHalf(setting, ions));
    if (model.fixedPotentials.length === 0) this.#volume = integrate(scalar(1).dx(), { mesh });
  }

  /** The values that one pass over both halves makes of the whole system's, which stay as they are. */
  pass(penalty: number): Float64Array {
    const { values, form, space } = this.#whole;
    const before = values.slice();
    this.#slack.value = 1 / penalty;
    if (this.#ions) this.#solve(this.#ions);
    if (this.#volume) {
      // The residuals of Gauss's law add up to minus the net charge.
      const residuals = space.fields(form.vector())[POTENTIAL].values;
      this.#surplus.value = -residuals.reduce((sum, value) => sum + value) / this.#volume;
    }
    this.#solve(this.#field);
    const after = values.slice();
    values.set(before);
    return after;
  }

  #solve(half: CoupledSystem): void {
    const pairs = Object.entries(half.unknown.all).map(([name, own]) => [
      own.values,
      this.#whole.unknown.all[name].values,
    ]);
    for (const [own, shared] of pairs) own.set(shared);
    half.solve(INNER);
    for (const [own, shared] of pairs) shared.set(own);
  }

  #fieldHalf(setting: RestSetting, ions: IonFormulation): Formulation {
    const { model, degree, rule, load, potentials } = setting;
    const loaded = ions
      .concentrations(this.#whole.unknown)
      .map((c, ion) => c.plus(load.minus(1).times(potentials.reference[ion])));
    const charge = ionicCharge(model, loaded);
    const electric = electrostaticSetting(model, load, { degree, rule, ionicCharge: () => charge });
    const fixedCharge = electric.fixedCharge.minus(this.#surplus);
    return model.electrostatics.formulate({ ...electric, fixedCharge });
  }

  /** μ = λ − penalty · (relative surplus of the amount), where the multiplier λ is the last μ. */
  #ionHalf({ model, potentials }: RestSetting, ions: IonFormulation): Formulation {
    const last = this.#whole.unknown;
    const inGivenField: Formulation = {
      ...ions,
      residual: (context) =>
        ions.residual({
          ...context,
          unknown: new FieldSet({ ...last.all, ...context.unknown.all }),
        }),
    };
    const penalised: Formulation = {
      elements: {},
      residual: ({ unknown, test }) =>
        sumOfIntegrals(
          "test",
          Object.keys(ions.elements).map((name, ion) =>
            unknown
              .scalar(name)
              .minus(last.scalar(name))
              .times(this.#slack.times(potentials.reference[ion]))
              .times(test.scalar(name))
              .dx(model.regions),
          ),
        ),
    };
    return combine([inGivenField, penalised]);
  }
}
