import type { Scalar } from "@weakform/assembly";
import { CoupledSystem } from "@weakform/study";
import { type ElectrolyteModel, ionicCharge } from "../model/model.ts";
import type { ElectrostaticFormulation, ElectrostaticSetting } from "./electrostatics.ts";
import { electrostaticSetting } from "./setting.ts";

/** Solves the model's electrostatics alone, for given concentrations at one moment. */
export function solveField(
  model: ElectrolyteModel,
  concentrations: readonly Scalar[],
  moment: number,
  { degree, rule }: Pick<ElectrostaticSetting, "degree" | "rule">,
): { system: CoupledSystem; field: ElectrostaticFormulation } {
  const charge = ionicCharge(model, concentrations);
  const field = model.electrostatics.formulate(
    electrostaticSetting(model, 1, { degree, rule, ionicCharge: () => charge }),
  );
  const system = new CoupledSystem(model.mesh, field, { steady: true });
  system.clock.value = moment;
  system.solve({});
  system.problem.dispose();
  return { system, field };
}
