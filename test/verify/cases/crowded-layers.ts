import { interval } from "weakform";
import {
  type Activity,
  differentialCapacitance,
  electrolyte,
  entropyVariables,
  latticeGas,
  solvation,
} from "weakform/pnp";
import type { Row, VerificationCase } from "../case.ts";

const [AVOGADRO, FARADAY] = [6.02214076e23, 96485.33212331];
const THERMAL_VOLTAGE = (8.31446261815324 * 298.15) / FARADAY;
const PERMITTIVITY = 78.49 * 8.8541878128e-12;

function layer(activity: Activity | undefined, potential: number, cells: number) {
  return {
    mesh: interval({ length: 10e-9, cells, grading: Math.exp(6 - 6 / cells) }),
    temperature: 298.15,
    relativePermittivity: 78.49,
    species: {
      cation: { valence: 1, diffusivity: 2e-9, bulk: 1000 },
      anion: { valence: -1, diffusivity: 2e-9, bulk: 1000 },
    },
    activity,
    boundaries: { left: { type: "electrode", potential }, right: { type: "reservoir" } } as const,
  };
}

const solvated = (solvationNumbers: number, closure: "moleFraction" | "solventRatio"): Activity =>
  solvation({ solventConcentration: 55400, solvationNumbers, closure });

/** Name, activity and the charge at 0.1 V in C/m². */
const CLOSURES = [
  ["Point ions", undefined, 0.402582],
  ["κ = 0", solvated(0, "moleFraction"), 0.342538],
  ["κ = 15, solvent ratio", solvated(15, "solventRatio"), 0.17881],
  ["κ = 15, mole fraction", solvated(15, "moleFraction"), 0.1644],
] as const;

async function chargeRows([name, activity, reference]: (typeof CLOSURES)[number]): Promise<Row[]> {
  const charge = async (cells: number, degree: number) => {
    const problem = electrolyte({
      ...layer(activity, 0.1, cells),
      scheme: entropyVariables({ degree }),
    });
    return (await problem.steady()).charge("left");
  };
  const [coarse, middle, fine] = [await charge(50, 1), await charge(100, 1), await charge(200, 1)];
  const exact = { reference, source: "Q = √(2 ε Δp)" };
  return [
    // The references have six digits.
    {
      quantity: `${name}: Q at 0.1 V, C/m²`,
      ...exact,
      value: await charge(200, 2),
      tolerance: { relative: 1e-5 },
    },
    {
      quantity: `${name}: Q with linear elements`,
      ...exact,
      value: fine,
      tolerance: { relative: 3e-4 },
    },
    {
      quantity: `${name}: order of Q with linear elements`,
      reference: 2,
      source: "theory",
      value: Math.log2((coarse - middle) / (middle - fine)),
      tolerance: { absolute: 0.1 },
    },
  ];
}

/** Kornyshev's formula, where the bulk fills this part of the lattice. At 0 it is Gouy and Chapman's. */
function capacitanceOf(potential: number, filled: number): number {
  const half = potential / THERMAL_VOLTAGE / 2;
  const crowding = 2 * filled * Math.sinh(half) ** 2;
  const correction =
    crowding === 0 ? 1 : Math.sqrt(crowding / Math.log1p(crowding)) / (1 + crowding);
  return (
    Math.sqrt((2000 * FARADAY * PERMITTIVITY) / THERMAL_VOLTAGE) * Math.cosh(half) * correction
  );
}

async function capacitanceRows(siteSize: number, potentials: number[]): Promise<Row[]> {
  const activity = siteSize > 0 ? latticeGas({ siteSize }) : undefined;
  const curve = await differentialCapacitance(layer(activity, 0, 200), {
    electrode: "left",
    potentials,
  });
  return curve.map(({ potential, capacitance }) => ({
    quantity: `${activity ? `Sites of ${(siteSize * 1e9).toFixed(1)} nm` : "Point ions"}: capacitance at ${potential} V, F/m²`,
    reference: capacitanceOf(potential, 2000 * AVOGADRO * siteSize ** 3),
    source: activity ? "Kornyshev (2007)" : "Gouy (1910), Chapman (1913)",
    value: capacitance,
    tolerance: { relative: 1e-5 },
  }));
}

export default {
  title: "Crowded double layers: charge and capacitance",
  description:
    "A flat electrode in a 1 mol/L salt, on 200 graded cells with the default scheme. The solvation closures " +
    "are those of Fuhrmann, Guhlke, Merdon, Linke and Müller (2022), with κ bound molecules; Δp is the exact " +
    "rise of the osmotic pressure at the wall. Capacitances are by `differentialCapacitance`.",
  async run() {
    const rows: Row[] = [];
    for (const closure of CLOSURES) rows.push(...(await chargeRows(closure)));
    rows.push(...(await capacitanceRows(0, [0, 0.05, 0.15])));
    rows.push(...(await capacitanceRows(0.4e-9, [0, 0.1, 0.3, 1])));
    return rows;
  },
} satisfies VerificationCase;
