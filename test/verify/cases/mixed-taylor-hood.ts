import { unitCube, unitSquare } from "weakform";
import { crossedSquare, INDEPENDENT, inSpace, runManufactured } from "../../papers/he-sun.ts";
import type { Row, VerificationCase } from "../case.ts";

type Errors = Record<string, number>;

/** Tables 1 and 2 at h = 1/8. The paper's errors of concentrations and fluxes were not available. */
const PRINTED = [1.08e-3, 8.46e-5, 1.18e-3, 1.48e-3, 8.06e-2, 2.06e-4, 8.68e-3, 2.33e-3];

const independentRows = (errors: Errors): Row[] =>
  Object.entries(errors).map(([name, value], k) => ({
    quantity: `One diagonal, h = 1/8: error of ${name}`,
    reference: INDEPENDENT[8][k],
    source: "An independent code",
    value,
    tolerance: { relative: 0.03 },
  }));

const printedRows = (errors: Errors): Row[] =>
  Object.entries(errors)
    .slice(0, PRINTED.length)
    .map(([name, value], k) => ({
      quantity: `Both diagonals, h = 1/8: error of ${name}`,
      reference: PRINTED[k],
      source: "He and Sun (2021), Tables 1 and 2",
      value,
      tolerance: {
        interval: [k === 0 ? 0 : PRINTED[k] / 1.5, k === 0 ? PRINTED[k] : 1.5 * PRINTED[k]],
      },
      remark:
        k === 0
          ? "Below the printed error, which suits boundary values that are imposed strongly"
          : undefined,
    }));

function orderRows(label: string, coarse: Errors, fine: Errors, refinement: number): Row[] {
  const bounds: Record<string, [number, number]> = { "Δφ in H¹": [0.9, 1.1], "u in L²": [2.8, 4] };
  return Object.keys(coarse).map((name) => ({
    quantity: `${label}: order of ${name}`,
    source: "He and Sun (2021), Theorem 4.1 and Tables 1 and 2",
    value: Math.log(coarse[name] / fine[name]) / Math.log(refinement),
    tolerance: { interval: bounds[name] ?? [1.8, 4] },
  }));
}

export default {
  title: "The mixed Taylor-Hood scheme with Navier-Stokes flow",
  description:
    "Example 1 of He and Sun (2021): a manufactured solution of the fourth-order equation, two " +
    "species and Navier-Stokes flow on the unit square, by backward Euler with steps of 4h³ up to " +
    "t = 1/4. The paper does not say how it cuts its squares, and no way gives its digits; cutting " +
    "them into four comes nearest. In the unit cube the solution is our own, and linear in time.",
  async run() {
    const inSquare = (cells: number) => runManufactured(unitSquare(cells), 4 / cells ** 3);
    const inCube = (cells: number) => runManufactured(unitCube(cells), 1 / 8, inSpace);
    const [coarse, fine] = [await inSquare(8), await inSquare(16)];
    const crossed = await runManufactured(crossedSquare(8), 4 / 8 ** 3);
    const cubes = [await inCube(4), await inCube(6)];
    const audits = [coarse, fine, crossed, ...cubes].map(({ audit }) => audit);
    const balances = (["massDrift", "gaussResidual"] as const).map((name) => ({
      quantity: `Largest ${name} in any step of any run`,
      reference: 0,
      source: "The scheme, tested with 1",
      value: Math.max(...audits.map((audit) => audit[name])),
      tolerance: { absolute: 1e-9 },
    }));
    return [
      ...independentRows(coarse.errors),
      ...orderRows("From h = 1/8 to 1/16", coarse.errors, fine.errors, 2),
      ...printedRows(crossed.errors),
      ...orderRows("Cube, from h = 1/4 to 1/6", cubes[0].errors, cubes[1].errors, 1.5),
      ...balances,
    ];
  },
} satisfies VerificationCase;
