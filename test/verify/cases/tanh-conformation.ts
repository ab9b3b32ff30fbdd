import { logConformation, plainConformation, tanhConformation } from "weakform/oldroyd-b";
import {
  hookeanWall,
  startUpOfShear,
  steadyFene,
  stretchedFene,
} from "../../papers/jafari-chitsaz-nouri-phillips.ts";
import type { Row, VerificationCase } from "../case.ts";

const DEVELOPED = "The developed profile, by bisection";

function entryRows(
  name: string,
  [[xx, xy], [, yy]]: number[][],
  references: number[],
  source: string,
  relative: number,
): Row[] {
  return Object.entries({ xx, xy, yy }).map(([entry, value], k) => ({
    quantity: `${name}: C_${entry}`,
    reference: references[k],
    source,
    value,
    tolerance: { relative },
  }));
}

async function shearRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const scheme of [plainConformation(), logConformation(), tanhConformation()]) {
    const found = await startUpOfShear(scheme, 1e-3);
    const name = `Start-up of shear, ${scheme.name}`;
    rows.push(
      ...entryRows(
        name,
        found,
        [17.100038, 3.54522, 0.913327],
        "The ordinary differential equation",
        1e-4,
      ),
    );
  }
  return rows;
}

async function steadyRows(): Promise<Row[]> {
  const [coarse, fine] = [await steadyFene(16), await steadyFene(32)];
  return [
    ...entryRows(
      "Oldroyd-B at We = 2, wall",
      await hookeanWall(16),
      [3, 1, 1],
      "Poiseuille flow",
      0.005,
    ),
    ...entryRows(
      "FENE-P at We = 1, wall",
      fine.wall,
      [15.941433, 2.344394, 0.722272],
      DEVELOPED,
      0.02,
    ),
    {
      quantity: "FENE-P at We = 1: greatest speed",
      reference: 1,
      source: DEVELOPED,
      value: fine.speed,
      tolerance: { relative: 0.005 },
    },
    {
      quantity: "FENE-P at We = 1: order of C in L²",
      source: "At least 1.5; 3 at best",
      value: Math.log2(coarse.error / fine.error),
      tolerance: { interval: [1.5, 3.5] },
    },
  ];
}

async function stretchedRows(): Promise<Row[]> {
  const { audit, wallTrace } = await stretchedFene(32);
  const name = "FENE-P at We = 10";
  return [
    {
      quantity: `${name}: trace at the wall`,
      reference: 47.886,
      source: DEVELOPED,
      value: wallTrace,
      tolerance: { relative: 0.02 },
    },
    {
      quantity: `${name}: least eigenvalue`,
      source: "Positive",
      value: audit.minEigenvalue,
      tolerance: { interval: [1e-6, 1] },
    },
    {
      quantity: `${name}: greatest trace, which bounds the eigenvalues`,
      source: "Below L²",
      value: audit.maxTrace,
      tolerance: { interval: [0, 60] },
    },
  ];
}

export default {
  title: "The hyperbolic tangent of the conformation (Jafari et al. 2018)",
  description:
    "FENE-P with L² = 60, at Re = 1 and a solvent share of 0.1. Shear starts at We = 10 and runs " +
    "to t = 5 in steps of 0.001. The channels are 4 widths long and use `tanhConformation` with a bound of 60, on 16 " +
    "cells across for Oldroyd-B and 32 for FENE-P. The run at We = 10 starts from the developed " +
    "profile and lasts one relaxation time. The paper's own limits in We are not reproducible, " +
    "since it gives neither the flow rate nor the time integrator.",
  run: async () => [...(await shearRows()), ...(await steadyRows()), ...(await stretchedRows())],
} satisfies VerificationCase;
