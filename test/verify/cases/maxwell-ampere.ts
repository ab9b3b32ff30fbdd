import { extremes, type Field } from "@weakform/assembly";
import { depletion, quarterCell } from "../../papers/qiao-xu-yin-zhou.ts";
import type { Row, VerificationCase } from "../case.ts";

const INDEPENDENT = "an independent code";

export default {
  title: "Maxwell-Ampère scheme: the paper's table",
  description:
    "Case 1 of Qiao, Xu, Yin and Zhou (2023): a salt round four Gaussian charges on a torus, with " +
    "`maxwellAmpere()` and Δt = h/10. It runs on the quarter that symmetry leaves. Over 10% of the least " +
    "concentration is the error of upwinding, so it tests the scheme and not the equations. Cases 2 to 4 " +
    "of their Table 4.1 (9.5848e-6, 2.8764e-18 and 1.5079e-24) cannot be reproduced: the paper gives " +
    "neither the ions' volumes and radii nor which steric model it used.",
  async run(): Promise<Row[]> {
    const fine = await depletion(quarterCell(0.01), 0.01, 2);
    const coarse = await depletion(quarterCell(0.02), 0.02, 0.6);
    const { values } = fine.state.concentration.p as Field<"scalar">;
    const [least, greatest] = extremes(values);
    const row = (
      quantity: string,
      value: number,
      reference: number,
      source = INDEPENDENT,
    ): Row => ({
      quantity,
      reference,
      source,
      value,
      tolerance: { relative: 1e-3 },
    });
    return [
      row("h = 0.01: least c at any time", fine.least, 1.8139e-3, "Qiao et al. (2023), Table 4.1"),
      { ...row("h = 0.01: the time of that", fine.when, 0.444), tolerance: { absolute: 2e-3 } },
      row("h = 0.01: least c at t = 2", least, 6.2855e-3),
      row("h = 0.01: greatest c at t = 2", greatest, 0.91775),
      row("h = 0.02: least c at any time", coarse.least, 2.0613e-3),
    ];
  },
} satisfies VerificationCase;
