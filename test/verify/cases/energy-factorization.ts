import { rectangle, repairDelaunay, voronoi } from "@weakform/mesh";
import { jittered } from "../../../packages/mesh/src/testing/index.ts";
import { atSites, spread, uniformCells } from "../../papers/cell-centres.ts";
import { triangulatedSquare } from "../../papers/excluded-volume-cells.ts";
import {
  driftFromEquilibrium,
  manufacturedErrors,
  noisyStripes,
  twoChargedCells,
} from "../../papers/factorized-cells.ts";
import type { Row, VerificationCase } from "../case.ts";

const RECOMPUTED = "independent finite differences";
const PAPER = "Qiao, Qiao and Sun";

/** The power of h that is the step, h, the L² and largest errors as recomputed, and both as printed. */
const ERRORS = [
  [1, 0.2, 0.018793, 0.017528, 0.42648, 0.49817],
  [1, 0.1, 0.009124, 0.009626, 0.15304, 0.20566],
  [1, 0.05, 0.004356, 0.004707, 0.066913, 0.09204],
  [2, 0.2, 0.006733, 0.006707, 0.029158, 0.039394],
  [2, 0.1, 0.001638, 0.001785, 0.0089917, 0.013485],
  [2, 0.05, 0.000407, 0.000451, 0.0023119, 0.003597],
];

async function uniformErrors(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [power, h, l2, largest, printedL2, printedLargest] of ERRORS) {
    const found = await manufacturedErrors(
      uniformCells(2, 2, Math.round(2 / h), { periodic: true }),
      h ** power,
    );
    const common = { source: RECOMPUTED, tolerance: { relative: 0.01 } };
    const grid = `h = ${h}, Δt = ${power === 1 ? "h" : "h²"}`;
    rows.push(
      {
        ...common,
        quantity: `L² error, ${grid}`,
        reference: l2,
        value: found.l2,
        remark: `Printed: ${printedL2}.`,
      },
      {
        ...common,
        quantity: `Largest error, ${grid}`,
        reference: largest,
        value: found.largest,
        remark: `Printed: ${printedLargest}.`,
      },
    );
  }
  return rows;
}

async function unstructured(): Promise<Row[]> {
  const errorOn = async (count: number) => {
    const mesh = rectangle({ size: [2, 2], cells: [count, count], periodic: ["x", "y"] });
    return (await manufacturedErrors(voronoi(repairDelaunay(jittered(mesh, 1))), (2 / count) ** 2))
      .l2;
  };
  const order = Math.log2((await errorOn(20)) / (await errorOn(40)));
  const { massDrift, excess } = await noisyStripes(voronoi(triangulatedSquare(6, 0.15)), 300);
  return [
    {
      quantity: "L² order on jittered Delaunay triangles, h = 0.1 to 0.05, Δt = h²",
      reference: 2,
      source: "theory",
      value: order,
      tolerance: { interval: [1.7, 2.3] },
    },
    {
      quantity: "Stripes on triangles, 300 steps: drift of mass",
      source: PAPER,
      value: massDrift,
      tolerance: { interval: [0, 1e-12] },
    },
    {
      quantity: "Greatest ΔF + dissipation in a step",
      source: PAPER,
      value: excess,
      tolerance: { interval: [-1, 1e-11] },
    },
  ];
}

async function chargedCells(charge: number, [greatest, least, range]: number[]): Promise<Row[]> {
  const { volumes, problem } = twoChargedCells(charge);
  const { state } = await problem.evolve({ until: 3, step: 0.01 });
  const c = Object.values(state.concentration).flatMap((field) => atSites(volumes, field));
  const values: [string, number, number, number][] = [
    ["max c", greatest, Math.max(...c), 1e-5],
    ["min c", least, Math.min(...c), 1e-3],
    ["range of φ", range, spread(atSites(volumes, state.potential)), 1e-5],
  ];
  return values.map(([name, reference, value, relative]) => ({
    quantity: `Line with charges ±${charge}, t = 3: ${name}`,
    reference,
    source: RECOMPUTED,
    value,
    tolerance: { relative },
  }));
}

async function singleSteps(): Promise<Row[]> {
  const refusal = await twoChargedCells(100)
    .problem.evolve({ until: 0.1, step: 0.1 })
    .then(() => "", String);
  return [
    {
      quantity: "Line with charges ±100: min c of the refused step Δt = 0.1",
      reference: -0.57895,
      source: RECOMPUTED,
      value: Number(refusal.match(/falls to (\S+)\./)?.[1]),
      tolerance: { absolute: 1e-4 },
      remark: "The paper's unconditional stability assumes positivity, which this step loses.",
    },
    {
      quantity: "Change of an equilibrium in a step Δt = 1",
      reference: 0,
      source: "Boltzmann's law",
      value: await driftFromEquilibrium(),
      tolerance: { absolute: 1e-10 },
    },
  ];
}

export default {
  title: "The energy factorisation",
  description:
    "The cases of Qiao, Qiao and Sun: a manufactured solution on a periodic square at t = 0.2, noise " +
    "beside two charged stripes, and a periodic line of 120 cells of which two are charged. The printed " +
    "errors cannot be reproduced, since the paper gives neither its final time nor its sources. Here " +
    "sources and fixed charge are taken at the sites at the new time.",
  run: async () => [
    ...(await uniformErrors()),
    ...(await unstructured()),
    ...(await chargedCells(1.5, [0.545012, 0.458196, 0.1749])),
    ...(await chargedCells(100, [13.59447, 5.5084e-7, 18.39485])),
    ...(await singleSteps()),
  ],
} satisfies VerificationCase;
