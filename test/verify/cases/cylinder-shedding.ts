import { vortexStreet } from "../../../packages/flow/src/testing/cylinder.ts";
import type { VerificationCase } from "../case.ts";

export default {
  title: "Vortex shedding from a cylinder (DFG 2D-2)",
  description:
    "Schäfer and Turek's channel at Re = 100. Cubic Taylor-Hood elements on cubic cells, with " +
    "edges of 0.009 at the cylinder. BDF2 runs from rest to t = 6 at a step of 0.025, and on to " +
    "t = 8.5 at 0.004. The values are those of the last whole period.",
  async run() {
    const { drag, lift, strouhal, pressureDrop } = await vortexStreet(
      { degree: 3, size: 0.009 },
      { settled: 6, until: 8.5, step: 0.004 },
    );
    const source = "Schäfer and Turek 1996";
    return [
      {
        quantity: "Greatest drag coefficient",
        source,
        value: drag,
        tolerance: { interval: [3.22, 3.24] },
      },
      {
        quantity: "Greatest lift coefficient",
        source,
        value: lift,
        tolerance: { interval: [0.97, 1.02] },
        remark: "Wider than the paper’s own interval, 0.99 to 1.01.",
      },
      {
        quantity: "Strouhal number",
        source,
        value: strouhal,
        tolerance: { interval: [0.295, 0.305] },
      },
      {
        quantity: "Pressure difference half a period after the greatest lift",
        source,
        value: pressureDrop,
        tolerance: { interval: [2.46, 2.5] },
      },
    ];
  },
} satisfies VerificationCase;
