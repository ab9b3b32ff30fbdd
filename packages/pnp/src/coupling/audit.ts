import type { EnergyAccount } from "@weakform/flow";
import type { Auditor } from "@weakform/study";

/** The audit of the ions, with the fluid's kinetic energy and whatever its stress model measures. */
export function withFlowMeasures(
  ions: Auditor,
  account: EnergyAccount,
  fluid: Auditor | undefined,
): Auditor {
  return {
    properties: [
      ...ions.properties,
      { name: "kineticEnergy", summary: "last" },
      ...(fluid?.properties ?? []),
    ],
    measure: (trial) => ({
      ...ions.measure(trial),
      kineticEnergy: account.kineticEnergy(),
      ...fluid?.measure(trial),
    }),
    accept() {
      ions.accept?.();
      fluid?.accept?.();
    },
  };
}
