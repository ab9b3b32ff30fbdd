import { vector, x, y } from "weakform";
import { semiLagrangian } from "weakform/oldroyd-b";
import { startupSpeeds, watersKing } from "../../../packages/oldroyd-b/src/testing/startup.ts";
import {
  bumpDrift,
  decayingVortex,
  homogeneous,
  radiusDrift,
  relaxation,
} from "../../papers/lee-xu-zhang.ts";
import type { Row, VerificationCase } from "../case.ts";

const EXACT = "exact for the scheme";

function entryRows(name: string, values: number[], references: number[]): Row[] {
  return ["C_xx", "C_xy", "C_yy"].map((entry, k) => ({
    quantity: `${name}: ${entry}`,
    value: values[k],
    reference: references[k],
    source: "equation of one cell",
    tolerance: { absolute: 1e-7 },
  }));
}

function vanishing(quantity: string, value: number, absolute: number, source = EXACT): Row {
  return { quantity, value, reference: 0, source, tolerance: { absolute } };
}

async function uniformRows(): Promise<Row[]> {
  const [shear, extension] = [vector(y, 0), vector(x, y.neg()).times(0.25)];
  const { entries, topSpeed } = await relaxation();
  return [
    ...entryRows("Shear, 10 steps", await homogeneous(shear, 10), [1.51927251, 0.61445671, 1]),
    ...entryRows("Shear, steady", await homogeneous(shear, 250), [3.1, 1, 1]),
    ...entryRows(
      "Extension, steady",
      await homogeneous(extension, 450),
      [2.08071135, 0, 0.67482939],
    ),
    ...entryRows("Relaxation, 10 steps", entries, [2.15662987, 0, 0.71084253]),
    vanishing("Relaxation: largest velocity", topSpeed, 1e-11),
  ];
}

async function vortexRows(weissenberg: number): Promise<Row[]> {
  const { residual, divergence, margin, audit } = await decayingVortex(weissenberg, 12, 50);
  const name = `Vortex, Wi = ${weissenberg}`;
  const defects = [audit.kineticDefect, audit.traceDefect].map((defect) => defect.toExponential(1));
  return [
    {
      ...vanishing(`${name}: relative residual of the energy identity`, residual, 1e-9),
      remark: `In a step, transport changed the kinetic energy by up to ${defects[0]} of it, and the trace by ${defects[1]}.`,
    },
    vanishing(`${name}: norm of the divergence`, divergence, 1e-10),
    {
      quantity: `${name}: least eigenvalue less Δt / (λ + Δt)`,
      value: margin,
      source: EXACT,
      tolerance: { interval: [-1e-13, Infinity] },
    },
  ];
}

async function rotationRows(): Promise<Row[]> {
  const source = "rigid rotation";
  return [
    vanishing("Rotation, Δt = 0.5: change of the feet's radius", radiusDrift(), 1e-12, source),
    vanishing("A bump once round in 25 steps: drift in cells", await bumpDrift(16, 25), 1, source),
    vanishing("Half round in 500 steps", await bumpDrift(16, 500, Math.PI), 1, source),
  ];
}

async function startupRows(): Promise<Row[]> {
  const scheme = { options: () => ({ scheme: semiLagrangian() }) };
  const [reference, source] = [watersKing(0.5, 1), "Waters and King 1970"];
  const speeds: number[] = [];
  for (const cells of [8, 16, 32])
    speeds.push(
      ...(await startupSpeeds(scheme, {
        solventShare: 0.5,
        cells,
        step: 0.16 / cells,
        times: [1],
      })),
    );
  const orders = [0, 1].map(
    (k): Row => ({
      quantity: `Start-up: order from ${8 << k} to ${16 << k} cells`,
      value: Math.log2((speeds[k] - reference) / (speeds[k + 1] - reference)),
      source: "first order",
      tolerance: { interval: [0.8, 2] },
    }),
  );
  const quantity = "Start-up, 32 cells: speed on the centre line";
  return [
    { quantity, value: speeds[2], reference, source, tolerance: { relative: 0.01 } },
    ...orders,
  ];
}

export default {
  title: "The semi-Lagrangian scheme",
  description:
    "`semiLagrangian`, after Lee, Xu and Zhang, whose paper has no computations. Uniform flows take " +
    "steps of 0.1 λ. The vortex starts as the curl of sin²πx sin²πy on 12 × 12 squares, and decays " +
    "through 50 steps of 0.01 at Re = 1. The bump circles on 16 × 16 squares, by one square in each of " +
    "25 steps. Start-up flow is at Re = Wi = 1 and t = 1, with a step of 0.16 times the cells' width.",
  run: async () => [
    ...(await uniformRows()),
    ...(await vortexRows(0.5)),
    ...(await vortexRows(50)),
    ...(await rotationRows()),
    ...(await startupRows()),
  ],
} satisfies VerificationCase;
