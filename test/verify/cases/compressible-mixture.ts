import { rangeAt, vertexRule } from "@weakform/assembly";
import { latticeGas, mixtureEquilibrium } from "weakform/pnp";
import {
  CLOSED_CELLS,
  incompressibleCell,
  manufacturedErrors,
  PRINTED_ERRORS,
  scaledCharge,
  sideConditionErrors,
  sixValues,
} from "../../papers/ankur-jiwari-singh.ts";
import type { Row, VerificationCase } from "../case.ts";

const PAPER = "Ankur, Jiwari and Singh (2024)";
const REDUCTION = "independent solution of the reduced equation";
const NAMES = ["y_C(0)", "y_A(0)", "n(0)", "y_C(½)", "n(½)", "φ(0.05)"];

const largestGap = (values: readonly number[], references: readonly number[]): number =>
  Math.max(...values.map((value, k) => Math.abs(value / references[k] - 1)));

function manufacturedRows(divisions: number): Row[] {
  return manufacturedErrors(divisions).map((value, k) => ({
    quantity: `Manufactured, h = 1/${divisions}: ${k % 2 ? "H¹" : "L²"} error of ${["y_C", "y_A", "φ", "n"][k >> 1]}`,
    reference: PRINTED_ERRORS[divisions][k],
    source: `${PAPER}, Tables 1 and 2`,
    value,
    tolerance: { relative: divisions === 8 ? 0.01 : 0.003 },
  }));
}

async function closedCellRows([
  stiffness,
  voltage,
  references,
]: (typeof CLOSED_CELLS)[number]): Promise<Row[]> {
  const label = `K = ${stiffness}, V = ${voltage}`;
  const reduced = await sixValues(stiffness, voltage, { system: "reduced", degree: 2 });
  const row = (what: string, value: number, limit: number, source: string): Row => ({
    quantity: `${label}: ${what}`,
    source,
    value,
    tolerance: { interval: [0, limit] },
  });
  // The references have five or six digits.
  const rows = [
    row(
      "reduced system, largest relative gap in the six values",
      largestGap(reduced, references),
      1e-4,
      REDUCTION,
    ),
  ];
  if (stiffness !== 1 || voltage < 1) return rows;
  const full = await sixValues(stiffness, voltage);
  const { mean, multiplier } = sideConditionErrors(stiffness, voltage);
  return [
    ...full.map((value, k) => ({
      quantity: `${label}: ${NAMES[k]}, full system`,
      reference: references[k],
      source: REDUCTION,
      value,
      tolerance: { relative: 0.002 },
    })),
    row(
      "change with the masses from 0.1 to 1",
      largestGap(await sixValues(stiffness, voltage, { masses: 1 }), full),
      0.002,
      "masses drop out at rest",
    ),
    row("error in the side conditions", mean, 1e-12, "zero"),
    row("largest multiplier", multiplier, 1e-9, "zero"),
    ...rows,
  ];
}

async function limitRows(): Promise<Row[]> {
  const [, , density] = await sixValues(1000, 1);
  const { mesh, concentration } = await incompressibleCell(7, latticeGas({ siteSize: 1 }));
  const { cation, anion } = concentration;
  const fractions = [cation, anion, cation.plus(anion).neg().plus(1)];
  const classical = await incompressibleCell(7);
  const source = REDUCTION;
  return [
    {
      quantity: "K = 1000, V = 1: n(0) − 1, full system",
      reference: 3.4e-4,
      source,
      value: density - 1,
      tolerance: { relative: 0.02 },
    },
    {
      quantity: "Incompressible, difference 7: wall fraction",
      reference: 0.98183,
      source,
      value: anion.at([0]),
      tolerance: { absolute: 0.002 },
    },
    {
      quantity: "Incompressible, difference 7: least fraction of the three",
      source: "fractions lie in (0, 1)",
      value: Math.min(
        ...fractions.map((fraction) => rangeAt(fraction, mesh, vertexRule(1).points)[0]),
      ),
      tolerance: { interval: [Number.MIN_VALUE, 1] },
    },
    {
      quantity: "Point ions, difference 7: wall fraction",
      reference: 8.9652,
      source,
      value: classical.concentration.anion.at([0]),
      tolerance: { relative: 0.01 },
    },
  ];
}

async function chargeRow(stiffness: number, potential: number): Promise<Row> {
  const sum = 1 + (0.2 / 55) * (Math.cosh(potential) - 1);
  const isRigid = stiffness === Infinity;
  const pressure = isRigid ? Math.log(sum) : stiffness * (sum ** (1 / stiffness) - 1);
  const scheme = isRigid ? undefined : mixtureEquilibrium({ system: "reduced", degree: 2 });
  return {
    quantity: `Reservoir, K = ${isRigid ? "∞" : stiffness}, φ = ${potential}: √λ Q`,
    reference: Math.sqrt(2 * pressure),
    source: "first integral of the planar layer",
    value: await scaledCharge(stiffness, potential, scheme),
    tolerance: { relative: 0.005 },
  };
}

export default {
  title: "The compressible mixture at rest",
  description:
    `The cases of ${PAPER}, by \`mixtureEquilibrium\` with linear elements: the manufactured solution on ` +
    "the unit square, and the closed cell of their Table 3 on 1000 cells, which keeps its mean fractions. K " +
    "is the bulk modulus over n RT; K = ∞ is the lattice gas. The paper shows the cell and the charge in " +
    "figures only, so those references come from the reduced equation.",
  async run() {
    const rows = [8, 16, 32].flatMap(manufacturedRows);
    for (const cell of CLOSED_CELLS) rows.push(...(await closedCellRows(cell)));
    rows.push(...(await limitRows()));
    for (const stiffness of [10, Infinity]) {
      for (const potential of [1, 5, 10, 20, 80]) rows.push(await chargeRow(stiffness, potential));
    }
    return rows;
  },
} satisfies VerificationCase;
