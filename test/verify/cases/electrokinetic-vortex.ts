import { unitSquare } from "weakform";
import { bent } from "../../../packages/assembly/src/testing/meshes.ts";
import { PRINTED, SEVENTH_ORDER, waveError } from "../../papers/combined-compact.ts";
import { chargedVortex, type Errors, printedVortex } from "../../papers/sheu-vortex.ts";
import type { Row, VerificationCase } from "../case.ts";

const PAPER = "Sheu et al. (2015)";

/** The least order among the pressure, and among all other fields. */
function orderRows(label: string, degree: number, coarse: Errors, fine: Errors): Row[] {
  const order = (name: string): number => Math.log2(coarse[name] / fine[name]);
  const others = Object.keys(fine).filter((name) => name !== "p");
  const row = (what: string, reference: number, value: number): Row => ({
    quantity: `${label}, degree ${degree}: ${what}`,
    reference,
    source: "Approximation theory",
    value,
    tolerance: { interval: [reference - 0.2, reference + 0.5] },
  });
  return [
    row("least order of velocity, ions and potentials", degree + 1, Math.min(...others.map(order))),
    row("order of the pressure", degree, order("p")),
  ];
}

function printedRows(): Row[] {
  const [coarse, fine] = [10, 20].map((divisions) => printedVortex(unitSquare(divisions), 2));
  const errors = Object.entries({ u: 5.7e-5, v: 5.6e-5, p: 2.02e-3 }).map(
    ([name, printed]): Row => ({
      quantity: `As printed, 20 × 20: L² error of ${name}`,
      reference: printed,
      source: PAPER,
      value: fine[name],
      tolerance: { interval: [0, printed] },
    }),
  );
  return [...orderRows("As printed", 2, coarse, fine), ...errors];
}

function waveRows(): Row[] {
  const sets = [
    ["printed coefficients", PRINTED, [4.03e-7, 1.28e-8], "Of order 5, where the paper says 7"],
    ["seventh-order coefficients", SEVENTH_ORDER, [3.5e-8, 2.6e-10], undefined],
  ] as const;
  return sets.flatMap(([name, coefficients, errors, remark]) =>
    errors.map((reference, k) => ({
      quantity: `Compact differences, ${name}: relative error of f′ at kd = π/${8 << k}`,
      reference,
      source: "Fourier analysis",
      value: waveError(coefficients, 16 << k),
      tolerance: { relative: 0.02 },
      remark,
    })),
  );
}

export default {
  title: "A manufactured electrokinetic vortex",
  description:
    "Section 4.1 of Sheu, Bhumkar, Yuan and Syue (2015), with Re = Sc = K = 1, which the paper does " +
    "not give. As printed, its concentrations are negative and carry no charge, so it is posed as a " +
    "form. The charged variant has n₊ = −2u and n₋ = v, and runs through `electrolyte`. Curved " +
    "meshes are a bent square of 8 and 16 divisions, with cells of the elements' degree. The last " +
    "rows check the paper's combined compact differences on a periodic wave.",
  async run() {
    const rows = printedRows();
    for (const degree of [2, 3, 4]) {
      const [coarse, fine] = [8, 16].map((divisions) => bent(unitSquare(divisions), degree));
      const printed = [printedVortex(coarse, degree), printedVortex(fine, degree)];
      const charged = [await chargedVortex(coarse, degree), await chargedVortex(fine, degree)];
      rows.push(
        ...orderRows("As printed, curved", degree, printed[0], printed[1]),
        ...orderRows("Charged, curved", degree, charged[0], charged[1]),
      );
    }
    return [...rows, ...waveRows()];
  },
} satisfies VerificationCase;
