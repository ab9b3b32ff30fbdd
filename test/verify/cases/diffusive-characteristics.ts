import { diffusiveCharacteristics } from "weakform/oldroyd-b";
import { lowestPoint } from "../../../packages/flow/src/testing/cavity.ts";
import { distance, SHEARED, sheared } from "../../papers/boyaval-lelievre-mangoubi.ts";
import {
  cavity,
  stokesCavity,
  stoppedLid,
  velocityErrors,
} from "../../papers/lukacova-notsu-she.ts";
import type { Row, VerificationCase } from "../case.ts";

const VARIANTS = ["element", "vertex"] as const;

async function* shearRows(): AsyncGenerator<Row> {
  for (const variant of VARIANTS) {
    const found = await sheared(diffusiveCharacteristics({ variant, diffusion: 1 }), 1);
    yield {
      quantity: `Shear, ${variant}: error of C after 10 steps`,
      reference: 0,
      source: "Equations of one cell, solved independently",
      value: distance(found, SHEARED.log.tenSteps),
      tolerance: { absolute: 1e-7 },
    };
  }
}

async function* stokesRows(): AsyncGenerator<Row> {
  const fine = await stokesCavity(128);
  const errors: number[][] = [];
  for (const [k, reference] of [0.632, 0.324, 0.159].entries()) {
    errors.push(velocityErrors(await stokesCavity(8 * 2 ** k), fine));
    yield {
      quantity: `Stokes: H¹ error of u at h = 1/${8 * 2 ** k}`,
      reference,
      source: "An independent code",
      value: errors[k][1],
      tolerance: { relative: 0.1 },
    };
  }
  yield {
    quantity: "Stokes: order of u in L²",
    source: "Linear elements",
    value: Math.log2(errors[0][0] / errors[2][0]) / 2,
    tolerance: { interval: [1.8, 2.3] },
  };
}

const SPECTRAL = [
  ["kinetic energy", 0.015024],
  ["the polymer's free energy", 0.1893],
  ["least stream function", -0.07295],
] as const;

async function cavityValues(variant: (typeof VARIANTS)[number], cells: number): Promise<number[]> {
  const { state, audit } = await cavity({ variant, cells, step: 0.5 / cells, until: 6 });
  const { kineticEnergy, freeEnergy } = audit;
  return [kineticEnergy, freeEnergy - kineticEnergy, lowestPoint(state.streamFunction()).value];
}

async function* cavityRows(): AsyncGenerator<Row> {
  const element = await cavityValues("element", 32);
  const [coarse, fine] = [await cavityValues("vertex", 16), await cavityValues("vertex", 32)];
  const common = { source: "An independent spectral code", tolerance: { relative: 0.015 } };
  for (const [k, [name, reference]] of SPECTRAL.entries())
    yield { ...common, quantity: `Cavity, element: ${name}`, reference, value: element[k] };
  for (const [k, [name, reference]] of SPECTRAL.entries()) {
    yield {
      ...common,
      quantity: `Cavity, vertex: ${name}, extrapolated`,
      reference,
      value: 2 * fine[k] - coarse[k],
      remark: `At h = 1/32 it is ${fine[k].toPrecision(4)}.`,
    };
  }
}

async function* energyRows(): AsyncGenerator<Row> {
  for (const weissenberg of [0.5, 50]) {
    const { balance } = await stoppedLid({ cells: 16, step: 0.05, until: 2, weissenberg });
    yield {
      quantity: `Stopped lid, Wi = ${weissenberg}: largest energy balance of a step, over F⁰`,
      source: "Lukáčová-Medviďová, Notsu and She (2016), (46)",
      value: balance,
      tolerance: { interval: [-1, 1e-10] },
    };
  }
}

export default {
  title: "Characteristic schemes with stress diffusion",
  description:
    "The cavity of Lukáčová-Medviďová, Notsu and She (2016), under the lid 16 x² (1 − x)². They do " +
    "not print all their data, so ours are Re = 1, a solvent share of 0.5, Wi = 0.5, ε = 0.01 and " +
    "δ = 0.05, with h = 1/32 and Δt = 1/64 up to t = 6. Stokes errors are against h = 1/128. The " +
    "lid stops at t = 2, under the upwinded vertex variant with h = 1/16 and Δt = 0.05. Shear is " +
    "Couette flow at Wi = 1 with Δt = 0.1 and ε = 1. The vertex variant is of first order in h, " +
    "and its cavity is extrapolated from h = 1/16 and 1/32.",
  async run() {
    const rows: Row[] = [];
    for (const part of [shearRows, stokesRows, cavityRows, energyRows])
      for await (const row of part()) rows.push(row);
    return rows;
  },
} satisfies VerificationCase;
