import { FIELDS, manufacturedErrors, relaxBlocks } from "../../papers/gao-sun.ts";
import type { Row, VerificationCase } from "../case.ts";

const PAPER = "Gao and Sun 2018, Table 1";
const INDEPENDENT = "independent code";

/** Order, squares along a side, relative tolerance, and the six errors as printed. */
const PRINTED: [number, number, number, number[]][] = [
  [0, 32, 0.005, [3.8705, 14.715, 2.2802, 24.086, 7.8863e-2, 0.4772]],
  [0, 64, 0.005, [1.9564, 7.4133, 1.1327, 12.014, 3.8052e-2, 0.23541]],
  [0, 128, 0.005, [0.98217, 3.7209, 0.56397, 5.9982, 1.8734e-2, 0.11705]],
  [2, 4, 0.02, [1.8982, 5.7163, 0.94917, 8.8771, 3.0286e-2, 0.18237]],
  [2, 8, 0.005, [0.24036, 0.73269, 0.11954, 1.3073, 3.6622e-3, 2.2588e-2]],
];

/** For order 1: squares along a side, the errors of an independent code, and those printed. */
const FIRST_ORDER: [number, number[], number[]][] = [
  [
    8,
    [1.917, 6.8709, 1.05, 12.142, 3.4262e-2, 0.20052],
    [2.3078, 7.0321, 1.1169, 12.636, 4.227e-2, 0.24237],
  ],
  [
    16,
    [0.48375, 1.7437, 0.26153, 3.0446, 8.3034e-3, 4.953e-2],
    [0.58869, 1.7842, 0.27867, 3.1697, 1.0295e-2, 6.0229e-2],
  ],
];

async function errorRows(
  order: number,
  cells: number,
  row: (field: number) => Omit<Row, "quantity" | "value">,
): Promise<Row[]> {
  const errors = await manufacturedErrors(order, cells);
  return errors.map((value, k) => ({
    quantity: `Order ${order}, M = ${cells}: ${FIELDS[k]}`,
    value,
    ...row(k),
  }));
}

async function relaxationRows(): Promise<Row[]> {
  const { massDrift, cellBalance, gaussResidual, energies } = await relaxBlocks(40, 0.1);
  const balance = (quantity: string, value: number, absolute: number): Row => ({
    quantity: `Blocks: ${quantity}`,
    value,
    reference: 0,
    source: "exact for the scheme",
    tolerance: { absolute },
  });
  const energy = (steps: number, reference: number): Row => ({
    quantity: `Blocks: ½ ‖E‖² at t = ${steps / 1000}`,
    value: energies[steps - 1],
    reference,
    source: INDEPENDENT,
    tolerance: { relative: 0.002 },
  });
  const ratios = energies.slice(1).map((later, k) => later / energies[k]);
  return [
    balance("drift of the amounts", massDrift, 1e-11),
    balance("worst balance of a cell", cellBalance, 1e-12),
    balance("‖div E − p + n‖", gaussResidual, 1e-9),
    energy(20, 2.6363e-3),
    energy(100, 3.6781e-4),
    {
      quantity: "Blocks: largest ratio of successive energies",
      value: Math.max(...ratios),
      source: "Gao and Sun 2018, Example 5.2",
      tolerance: { interval: [0, 1] },
    },
  ];
}

export default {
  title: "Mixed Poisson-Nernst-Planck",
  description:
    "`mixedRaviartThomas` with its explicit drift, on the unit square cut into M × M squares. The first " +
    "rows are L² errors at t = 1 for the manufactured solution of Gao and Sun (2018), with steps of " +
    "M^−(order + 1). The paper's equation (5.1) has both drifts reversed; its table belongs to the signs " +
    "of its scheme. Its errors for order 1 are 2 to 24 % above both ours and an independent code's, at " +
    "the same rate, for no reason that we could find. The last rows are its two relaxing blocks, at " +
    "order 1 with M = 40 and steps of 0.001.",
  async run() {
    const rows: Row[] = [];
    for (const [order, cells, relative, printed] of PRINTED) {
      rows.push(
        ...(await errorRows(order, cells, (k) => ({
          reference: printed[k],
          source: PAPER,
          tolerance: { relative },
        }))),
      );
    }
    for (const [cells, wanted, printed] of FIRST_ORDER) {
      const row = (k: number) => ({
        reference: wanted[k],
        source: INDEPENDENT,
        tolerance: { relative: 0.005 },
        remark: `Printed: ${printed[k]}.`,
      });
      rows.push(...(await errorRows(1, cells, row)));
    }
    for (const cells of [16, 32]) {
      const [value] = await manufacturedErrors(1, cells, 0.1);
      rows.push({
        quantity: `Order 1, M = ${cells}, steps of 0.1: p`,
        value,
        reference: 9.967,
        source: INDEPENDENT,
        tolerance: { absolute: 0.01 },
        remark: "The paper plots this plateau.",
      });
    }
    return [...rows, ...(await relaxationRows())];
  },
} satisfies VerificationCase;
