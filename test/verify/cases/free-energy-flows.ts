import { dot, integrate, refine, tanh, time, unitSquare, vector, x } from "weakform";
import { flow } from "weakform/flow";
import { freeEnergy } from "weakform/oldroyd-b";
import { lowestPoint } from "../../../packages/flow/src/testing/cavity.ts";
import {
  confinedCylinder,
  cylinderMesh,
  dragOf,
} from "../../../packages/oldroyd-b/src/testing/cylinder.ts";
import { solution } from "../../papers/boyaval-lelievre-mangoubi.ts";
import type { Row, VerificationCase } from "../case.ts";

/** Claus and Phillips (2013), at Wi = 0.3. */
const DRAG = 123.192;

const CAVITY = [
  ["½ ∫ u²", 0.01383, { relative: 0.03 }],
  ["least Ψ", -0.0698, { relative: 0.03 }],
  ["vortex at x", 0.467, { absolute: 0.01 }],
  ["vortex at y", 0.799, { absolute: 0.01 }],
] as const;

async function cavity(transport: "upwind" | "characteristics", cells: number): Promise<number[]> {
  const ramp = tanh(time.minus(0.5).times(8)).plus(1);
  const value = vector(x.minus(x.pow(2)).pow(2).times(ramp).times(8), 0);
  const { state } = await flow({
    mesh: unitSquare(cells),
    fluid: solution(0.5, 0),
    boundaries: { top: { type: "velocity", value } },
    scheme: freeEnergy({ transport }),
  }).evolve({ until: 8, step: 1.6 / cells });
  const { point, value: least } = lowestPoint(state.streamFunction());
  return [integrate(dot(state.velocity, state.velocity).dx()) / 2, least, ...point];
}

async function cavityRows(transport: "upwind" | "characteristics"): Promise<Row[]> {
  const [coarse, fine] = [await cavity(transport, 16), await cavity(transport, 32)];
  return CAVITY.map(([name, reference, tolerance], k) => ({
    quantity: `Cavity, ${transport}: ${name}, extrapolated`,
    reference,
    source: "A spectral calculation",
    value: 2 * fine[k] - coarse[k],
    tolerance,
  }));
}

async function cylinderRows(): Promise<Row[]> {
  const mesh = cylinderMesh(0.05, 2, 10);
  const drags: number[] = [];
  for (const each of [mesh, refine(mesh)]) {
    const { problem, weissenberg } = confinedCylinder(each, freeEnergy());
    weissenberg.value = 0.3;
    drags.push(dragOf((await problem.evolve({ until: 4, step: 0.1 })).state));
  }
  const [coarse, fine] = drags;
  const source = "Claus and Phillips (2013)";
  return [
    {
      quantity: "Cylinder: error of the drag, fine over coarse",
      source,
      value: Math.abs((fine - DRAG) / (coarse - DRAG)),
      tolerance: { interval: [0, 1] },
      remark: `The drags are ${coarse.toFixed(2)} and ${fine.toFixed(2)}.`,
    },
    {
      quantity: "Cylinder: drag, extrapolated",
      reference: DRAG,
      source,
      value: 2 * fine - coarse,
      tolerance: { relative: 0.01 },
    },
  ];
}

export default {
  title: "The cavity and the cylinder with a constant stress in each cell",
  description:
    "`freeEnergy` in its logarithmic form with Taylor-Hood elements, extrapolated at first order " +
    "from two meshes. The cavity of Fattal and Kupferman (2005) is at Wi = 0.5 and t = 8, with " +
    "h = 1/16 and 1/32 and Δt = 1.6 h. The confined cylinder is at Wi = 0.3 and t = 4, with " +
    "upwinding, and edges of 0.05 and 0.025 on it.",
  async run() {
    return [
      ...(await cavityRows("upwind")),
      ...(await cavityRows("characteristics")),
      ...(await cylinderRows()),
    ];
  },
} satisfies VerificationCase;
