import { freeEnergy } from "weakform/oldroyd-b";
import { startupSpeeds, watersKing } from "../../../packages/oldroyd-b/src/testing/startup.ts";
import {
  decay,
  distance,
  lieBounds,
  linearAgainstConstant,
  logarithmicSource,
  PAIRS,
  RELAXED,
  relaxation,
  SHEARED,
  sheared,
  type Vortex,
  worstBalance,
} from "../../papers/boyaval-lelievre-mangoubi.ts";
import type { Row, VerificationCase } from "../case.ts";

const CELL = "Equations of one cell, solved independently";
const PAPER = "Boyaval, Lelièvre and Mangoubi (2009)";
const VORTEX = {
  pairName: "Taylor-Hood",
  weissenberg: 5,
  step: 0.01,
  steps: 50,
  cells: 6,
} as const;

function vanishing(quantity: string, source: string, value: number, absolute: number): Row {
  return { quantity, reference: 0, source, value, tolerance: { absolute } };
}

function sourceRows(): Row[] {
  const general = logarithmicSource([
    [0.5, 0.3],
    [0.3, -0.2],
  ]);
  const nearRest = [0, 1e-13].map((gap) =>
    distance(
      logarithmicSource([
        [gap, 0],
        [0, 0],
      ]),
      [0.8, 0.7, -0.8],
    ),
  );
  const error = distance(general, [1.18950694, 0.24557523, -1.18950694]);
  return [
    vanishing("Error of the stretching of ln C", "The paper's split of ∇u", error, 1e-8),
    vanishing("The same at equal eigenvalues", "∇u + ∇uᵀ", Math.max(...nearRest), 1e-12),
  ];
}

async function* uniformRows(): AsyncGenerator<Row> {
  for (const form of ["conformation", "log", "lie"] as const) {
    const scheme = freeEnergy({ form });
    const early = distance(await sheared(scheme, 1), SHEARED[form].tenSteps);
    const late = distance(await sheared(scheme, 30), SHEARED[form].steady);
    yield vanishing(`Shear, ${form}: error of C after 10 steps`, CELL, early, 1e-7);
    yield vanishing(`Shear, ${form}: error of the steady C`, CELL, late, 1e-7);
  }
  for (const form of ["conformation", "log"] as const) {
    const { speed, last: value } = await relaxation(form);
    yield vanishing(`Relaxation, ${form}: largest speed`, "Uniform stress", speed, 1e-11);
    const quantity = `Relaxation, ${form}: F after 10 steps`;
    yield {
      quantity,
      reference: RELAXED[form],
      source: CELL,
      value,
      tolerance: { absolute: 1e-7 },
    };
  }
}

async function* energyRows(): AsyncGenerator<Row> {
  const runs = [
    { form: "conformation", step: 0.01 },
    { form: "log", step: 0.01 },
    { form: "log", step: 0.5 },
  ] as const;
  for (const pairName of Object.keys(PAIRS) as Vortex["pairName"][]) {
    let value = -Infinity;
    for (const run of runs.flatMap((run) => [0.5, 5, 50].map((w) => ({ ...run, weissenberg: w }))))
      value = Math.max(
        value,
        worstBalance(await decay({ ...VORTEX, ...run, pairName }), run.weissenberg),
      );
    const quantity = `${pairName}: largest energy balance of a step, over F⁰`;
    yield { quantity, source: `${PAPER}, (4.2)`, value, tolerance: { interval: [-1, 1e-10] } };
  }
}

async function* variantRows(): AsyncGenerator<Row> {
  for (const form of ["conformation", "log"] as const) {
    const { gap } = await linearAgainstConstant({ ...VORTEX, form });
    const quantity = `Linear against constant stress, ${form}: largest difference`;
    yield vanishing(quantity, "Their equations, tested with constants", gap, 1e-9);
  }
  const { excess: value } = await lieBounds(VORTEX);
  const quantity = "Lie form: largest excess over the bound on ‖u‖² + G ∫ tr C";
  yield { quantity, source: "The trace of its update", value, tolerance: { interval: [-1, 0] } };
}

async function* orderRows(): AsyncGenerator<Row> {
  for (const form of ["conformation", "log", "lie"] as const) {
    const errors: number[] = [];
    for (const cells of [8, 16]) {
      const run = { solventShare: 0.5, cells, step: 0.16 / cells, times: [1] };
      const [speed] = await startupSpeeds(
        { options: () => ({ scheme: freeEnergy({ form }) }) },
        run,
      );
      errors.push(Math.abs(speed - watersKing(0.5, 1)));
    }
    yield {
      quantity: `Start-up, ${form}: order of the centre's speed at t = 1`,
      source: "Waters and King (1970); first order in time, second in space",
      value: Math.log2(errors[0] / errors[1]),
      tolerance: { interval: [0.8, 2] },
    };
  }
}

export default {
  title: "Free-energy schemes for Oldroyd-B",
  description:
    `The schemes of ${PAPER}, who print no computations. Half of the viscosity is the polymer's. ` +
    "Shear is Couette flow at Wi = 1, and relaxation starts from C = diag(4, 1/4), both with " +
    "Δt = 0.1. The vortex curl(sin² πx sin² πy) decays on 6 × 6 squares at Re = 1 for 50 steps. Its " +
    "balance Fⁿ⁺¹ − Fⁿ + ‖uⁿ⁺¹ − uⁿ‖² / 2 + Δt Φⁿ⁺¹ is integrated from the states, and each row is " +
    "the worst of Wi = 0.5, 5 and 50, for C at Δt = 0.01 and for ln C at 0.01 and 0.5. A vortex " +
    "that has come to rest leaves round-off. Start-up flow has 8 and 16 cells, with Δt = 0.16 h.",
  async run() {
    const rows = sourceRows();
    for (const part of [uniformRows, energyRows, variantRows, orderRows])
      for await (const row of part()) rows.push(row);
    return rows;
  },
} satisfies VerificationCase;
