import {
  cylinderInChannel,
  loadsOf,
  recirculationLength,
} from "../../../packages/flow/src/testing/cylinder.ts";
import type { VerificationCase } from "../case.ts";

export default {
  title: "Steady flow past a cylinder (DFG 2D-1)",
  description:
    "Schäfer and Turek's channel at Re = 20. Cubic Taylor-Hood elements on cubic cells, " +
    "with edges of 0.005 at the cylinder. The force comes from the residual.",
  async run() {
    const state = await cylinderInChannel(0.2, { degree: 3, size: 0.005 }).steady();
    const { drag, lift, pressureDrop } = loadsOf(state, 0.2);
    const source = "Nabh 1998";
    return [
      {
        quantity: "Drag coefficient",
        reference: 5.57953523384,
        source,
        value: drag,
        tolerance: { absolute: 0.01 },
      },
      {
        quantity: "Lift coefficient",
        reference: 0.010618948146,
        source,
        value: lift,
        tolerance: { absolute: 3e-4 },
      },
      {
        quantity: "Pressure difference",
        reference: 0.11752016697,
        source,
        value: pressureDrop,
        tolerance: { interval: [0.1172, 0.1176] },
      },
      {
        quantity: "Recirculation length",
        source: "Schäfer and Turek 1996",
        value: recirculationLength(state),
        tolerance: { interval: [0.0842, 0.0852] },
      },
    ];
  },
} satisfies VerificationCase;
