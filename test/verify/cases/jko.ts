import { exp, interval, voronoi } from "weakform";
import { irregularSquare } from "../../../packages/pnp/src/schemes/maxwell-ampere/testing/cells.ts";
import { atSites, uniformCells } from "../../papers/cell-centres.ts";
import { largestRise } from "../../papers/local-relaxation.ts";
import {
  cornerWell,
  FOUR_CELLS,
  fourCells,
  modifiedEnergies,
  run,
  TABLE,
  tableError,
} from "../../papers/zhang-tu-fang-lu.ts";
import type { Row, VerificationCase } from "../case.ts";

const PAPER = "Zhang, Tu, Fang and Lu (2021)";
const INDEPENDENT = "an independent code";

async function tableRows(): Promise<Row[]> {
  const kinds = [
    ["cell centres", uniformCells(1, 1, 500), 2e-3],
    ["vertices", voronoi(interval({ length: 1, cells: 500 })), 2e-2],
  ] as const;
  const rows: Row[] = [];
  for (const [kind, volumes, relative] of kinds) {
    for (const [steps, printed, reference] of TABLE) {
      rows.push({
        quantity: `Example 1 on ${kind}, τ = 1/${steps}: L1 error`,
        reference,
        source: INDEPENDENT,
        value: await tableError(volumes, 1 / steps),
        tolerance: { relative },
        remark: `Table 1 prints ${printed.toFixed(4)}.`,
      });
    }
  }
  return rows;
}

async function fourCellRows(): Promise<Row[]> {
  const cases = [
    ["κ = 0, t = 0.02", await fourCells(0.02), FOUR_CELLS.early, 1e-5],
    ["κ² = ½, t = 3", await fourCells(3, Math.SQRT1_2), FOUR_CELLS.regularised, 1e-4],
  ] as const;
  return cases.flatMap(([name, values, references, relative]) =>
    values.map((value, cell) => ({
      quantity: `Example 1, drift 10, ${name}: c in cell ${cell + 1} of 4`,
      reference: references[cell],
      source: INDEPENDENT,
      value,
      tolerance: { relative },
    })),
  );
}

async function invariantRows(step: number, fisher: number): Promise<Row[]> {
  const { energies, least, massDrift } = await modifiedEnergies(
    voronoi(irregularSquare(12)),
    step,
    fisher,
  );
  const row = (what: string, value: number, interval: [number, number]): Row => ({
    quantity: `Example 3, unstructured, τ = ${step}, κ = ${fisher}: ${what}`,
    source: `${PAPER}, Theorem 1`,
    value,
    tolerance: { interval },
  });
  return [
    row("mass drift", massDrift, [0, 1e-12]),
    row("least c after the start", least, [Number.MIN_VALUE, 2 * Math.PI]),
    row("largest rise of the modified energy", largestRise(energies), [-1, 1e-12]),
  ];
}

async function equilibriumRows(): Promise<Row[]> {
  const volumes = uniformCells(2, 1, 20);
  const { state, audit } = await run(cornerWell, volumes, { until: 3, step: 1e-3 });
  const weights = atSites(volumes, exp(cornerWell.potential.neg()));
  const factor = (2 * Math.PI * weights.length) / weights.reduce((sum, weight) => sum + weight);
  const errors = atSites(volumes, state.concentration.c).map((c, k) =>
    Math.abs(c / (factor * weights[k]) - 1),
  );
  return [
    {
      quantity: "Example 3 on 20 × 20 cells: mass drift over 3000 steps",
      source: `${PAPER}, Theorem 1`,
      value: audit.massDrift,
      tolerance: { interval: [0, 1e-12] },
    },
    {
      quantity: "Example 3 on 20 × 20 cells: E at t = 3",
      reference: 8.583135,
      source: "mass · ln C",
      value: audit.freeEnergy + state.amount("c"),
      tolerance: { absolute: 1e-5 },
    },
    {
      quantity: "Example 3 on 20 × 20 cells: largest relative distance from C e⁻ᵘ at t = 3",
      source: "Boltzmann's law",
      value: Math.max(...errors),
      tolerance: { interval: [0, 1e-6] },
    },
  ];
}

export default {
  title: "Minimising movements (JKO)",
  description:
    `The examples of ${PAPER}: one species in a given potential u, with \`jko\`. Example 1 has u = −x ` +
    "on 500 cells and an exact solution, compared at t = ½; backward Euler's errors are 7 to 16% higher " +
    "for τ ≤ 1/8. Example 3 has u = −cos πx − cos πy in the unit square and starts from zero in one " +
    "corner. The paper's energy E is the audit's free energy plus the amount.",
  async run() {
    const rows = [...(await tableRows()), ...(await fourCellRows())];
    for (const step of [1e-3, 1]) {
      for (const fisher of [0, 1]) rows.push(...(await invariantRows(step, fisher)));
    }
    return [...rows, ...(await equilibriumRows())];
  },
} satisfies VerificationCase;
