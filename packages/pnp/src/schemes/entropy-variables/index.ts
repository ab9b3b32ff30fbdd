import { parameter } from "@weakform/assembly";
import { requireInteger, requireKnownOptions } from "@weakform/diagnostics";
import type { SteadySolver } from "@weakform/study";
import type { ElectrolyteModel } from "../../model/model.ts";
import type { ElectrolyteState } from "../../state.ts";
import type { ElectrolyteScheme } from "../scheme.ts";
import { withKeptAmounts } from "./closed-cells.ts";
import { equilibrium, isAtEquilibrium } from "./equilibrium.ts";
import { ElectrochemicalPotentials } from "./potentials.ts";
import { coupleIons } from "./system.ts";
import { transport } from "./transport.ts";

/**
 * The default scheme: Lagrange elements, quadratic unless `degree` says otherwise, for the potential
 * and the electrochemical potentials, solved by coupled Newton. On any mesh its concentrations are
 * positive and ions at equilibrium carry exactly no flux.
 */
export function entropyVariables(options: { readonly degree?: number } = {}): ElectrolyteScheme {
  requireKnownOptions("entropyVariables", options, ["degree"]);
  const { degree = 2 } = options;
  requireInteger("The degree of entropyVariables", degree, { from: 1, to: 6 });
  return {
    method: (model) => ({ name: "entropyVariables", steady: () => steadySolver(model, degree) }),
  };
}

function steadySolver(model: ElectrolyteModel, degree: number): SteadySolver<ElectrolyteState> {
  const setting = {
    model,
    degree,
    load: parameter(0),
    potentials: new ElectrochemicalPotentials(model),
  };
  const ions = isAtEquilibrium(model, setting.potentials)
    ? equilibrium(setting)
    : withKeptAmounts(setting, transport(setting));
  const { system, stateOf } = coupleIons(setting, ions, true);
  return system.steadySolver(setting.load, stateOf);
}
