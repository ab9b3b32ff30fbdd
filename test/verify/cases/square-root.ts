import {
  energyIdentity,
  SHEARED,
  STEPPINGS,
  sheared,
  slippingSquare,
} from "../../papers/djoko-koko-sayah.ts";
import type { Row, VerificationCase } from "../case.ts";

const CELL = "equations of one cell";
const SAME_SCHEME = "independent code, same scheme";
const ENTRIES = ["C along the flow", "C_xy", "C across the flow"];
const QUANTITIES = ["energy", "u_x(0.25, 0.25)", "u_x(0.5, 1)"];
const TOLERANCES = [{ absolute: 0.001 }, { relative: 0.02 }, { relative: 0.03 }];

/** The three quantities at t = 1, by a spectral method for the stream function. */
const SPECTRAL = { force: [1.15072, -0.002654, 0.02432], lid: [1.16628, -0.017117, 0.14435] };

async function shearRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const stepping of STEPPINGS) {
    const [first, turned] = [await sheared(stepping, 0), await sheared(stepping, 1)];
    const difference = Math.max(...first.map((value, k) => Math.abs(value - turned[k])));
    const exact = { source: CELL, tolerance: { absolute: 1e-7 } };
    rows.push(
      ...first.map((value, k) => ({
        quantity: `Shear, ${stepping}: ${ENTRIES[k]}`,
        value,
        reference: SHEARED[stepping][k],
        ...exact,
      })),
      {
        quantity: `Shear, ${stepping}: change with the axes swapped`,
        value: difference,
        reference: 0,
        ...exact,
      },
    );
  }
  return rows;
}

async function restRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [stepping, reference] of [
    ["semiImplicit", 1.14970524],
    ["splitting", 1.14921959],
  ] as const) {
    const { energy, topSpeed } = await slippingSquare("none", {
      stepping,
      cells: 8,
      step: 0.005,
      until: 1,
    });
    rows.push(
      {
        quantity: `Undriven, ${stepping}: energy`,
        value: energy,
        reference,
        source: CELL,
        tolerance: { absolute: 1e-7 },
      },
      {
        quantity: `Undriven, ${stepping}: largest velocity`,
        value: topSpeed,
        reference: 0,
        source: "a uniform stress",
        tolerance: { absolute: 1e-11 },
      },
    );
  }
  return rows;
}

async function identityRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const stepping of ["semiImplicit", "implicit"] as const) {
    for (const step of [0.02, 1]) {
      const { residual, margin } = await energyIdentity({
        stepping,
        cells: 8,
        step,
        until: 20 * step,
      });
      const [name, source] = [`Lid, ${stepping}, Δt = ${step}`, "exact for the scheme"];
      rows.push(
        {
          quantity: `${name}: residual of the energy identity`,
          value: residual,
          reference: 0,
          source,
          tolerance: { absolute: 1e-11 },
        },
        {
          quantity: `${name}: least eigenvalue over Δt/λ`,
          value: margin,
          source,
          tolerance: { interval: [1, Infinity] },
        },
      );
    }
  }
  return rows;
}

async function atUnitTime(
  driving: keyof typeof SPECTRAL,
  cells: number,
  stepping?: (typeof STEPPINGS)[number],
): Promise<number[]> {
  const { energy, speed, lidSpeed } = await slippingSquare(driving, {
    stepping,
    cells,
    step: 0.16 / cells,
    until: 1,
  });
  return [energy, speed, lidSpeed];
}

function compare(name: string, values: number[], references: number[], source: string): Row[] {
  return values.map((value, k) => ({
    quantity: `${name}: ${QUANTITIES[k]}`,
    value,
    reference: references[k],
    source,
    tolerance: TOLERANCES[k],
  }));
}

async function drivenRows(): Promise<Row[]> {
  const rows = [
    ...compare("Lid, N = 8", await atUnitTime("lid", 8), [1.1751, -0.01731, 0.1526], SAME_SCHEME),
    ...compare("Lid, N = 16", await atUnitTime("lid", 16), [1.1709, -0.0172, 0.1472], SAME_SCHEME),
  ];
  const runs = [
    ["force", "semiImplicit"],
    ["lid", "semiImplicit"],
    ["lid", "implicit"],
  ] as const;
  for (const [driving, stepping] of runs) {
    const [coarse, fine] = [
      await atUnitTime(driving, 16, stepping),
      await atUnitTime(driving, 32, stepping),
    ];
    const limits = fine.map((value, k) => 2 * value - coarse[k]);
    const name = `${driving === "lid" ? "Lid" : "Force"}, ${stepping}, extrapolated`;
    rows.push(...compare(name, limits, SPECTRAL[driving], "independent spectral code"));
  }
  return rows;
}

/** Wall stresses act in one part of the splitting only, and so in a layer of thickness √(ν Δt). */
async function splittingRows(): Promise<Row[]> {
  const errorsAt = async (step: number): Promise<number[]> => {
    const run = { cells: 16, step, until: 0.1 };
    const whole = await slippingSquare("lid", run);
    const split = await slippingSquare("lid", { ...run, stepping: "splitting" });
    return [split.speed / whole.speed - 1, split.lidSpeed / whole.lidSpeed - 1];
  };
  const [long, short] = [await errorsAt(0.02), await errorsAt(0.005)];
  return [1, 0.5].map((reference, k) => ({
    quantity: `Lid, N = 16, t = 0.1: order in Δt of the splitting's error in ${QUANTITIES[k + 1]}`,
    value: Math.log(long[k] / short[k]) / Math.log(4),
    reference,
    source: k === 0 ? "first order" : "a layer of thickness √(ν Δt)",
    tolerance: { absolute: 0.2 },
    remark: `At Δt = 0.005 it differs from the semi-implicit step by ${Math.abs(100 * short[k]).toFixed(0)} %.`,
  }));
}

async function transportRow(): Promise<Row> {
  const { speed } = await slippingSquare("lid", { cells: 8, step: 0.02, until: 5 });
  return {
    quantity: "Lid, N = 8, t = 5: u_x(0.25, 0.25)",
    value: speed,
    reference: -0.01715,
    source: SAME_SCHEME,
    tolerance: { relative: 0.03 },
    remark: "Without stress transport, that code gives −0.01585.",
  };
}

export default {
  title: "Square-root schemes with Navier slip",
  description:
    "`squareRoot` on the unit square of Djoko, Koko and Sayah (2025), with Re = Wi = 1, half of the " +
    "viscosity in the solvent, a friction of 1 and C = 1.4 I at the start. A body force and sliding " +
    "walls drive their first test, and a traction on the lid their second. The energy is " +
    "∫ |u|² + ½ tr C. Unless stated, t = 1 and Δt = 0.16 / N on 2N² triangles, and extrapolation is " +
    "linear from N = 16 and 32. Shear is ten steps of 0.1 in Couette flow. The paper gives its results " +
    "as plots only.",
  run: async () => [
    ...(await shearRows()),
    ...(await restRows()),
    ...(await identityRows()),
    ...(await drivenRows()),
    ...(await splittingRows()),
    await transportRow(),
  ],
} satisfies VerificationCase;
