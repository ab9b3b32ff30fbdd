import {
  crowdedWire,
  exactPlanarCharge,
  planarCharge,
  type Shell,
} from "../../papers/solvated-layer.ts";
import type { Row, VerificationCase } from "../case.ts";

const SHELLS: [string, Shell][] = [
  ["point ions", {}],
  ["κ = 0", { bound: 0, closure: "solventRatio" }],
  ["κ = 15, solvent ratio", { bound: 15, closure: "solventRatio" }],
  ["κ = 15, mole fraction", { bound: 15, closure: "moleFraction" }],
];

async function planarRows(name: string, shell: Shell): Promise<Row[]> {
  const [exact, coarse, fine] = [
    exactPlanarCharge(shell),
    await planarCharge(100, shell),
    await planarCharge(200, shell),
  ];
  return [
    {
      quantity: `Charge in C/m², ${name}`,
      reference: exact,
      source: "√(2 ε Δp)",
      value: fine,
      tolerance: { relative: 3e-4 },
    },
    {
      quantity: `Its order, ${name}`,
      reference: 2,
      source: "theory",
      value: Math.log2((coarse - exact) / (fine - exact)),
      tolerance: { absolute: 0.1 },
    },
  ];
}

export default {
  title: "Scharfetter-Gummel fluxes in activities",
  description:
    "A 1 M salt with solvation number κ at a blocking electrode (Fuhrmann, Guhlke, Merdon, Linke and " +
    "Müller, 2022, who print no numbers). Each case is stepped to rest, so that the fluxes find the " +
    "equilibrium. The plane electrode is at 0.1 V on 200 graded cells, with orders from 100 and 200. " +
    "The wire is at 0.25 V with κ = 15, on unstructured triangles.",
  async run() {
    const rows: Row[] = [];
    for (const [name, shell] of SHELLS) rows.push(...(await planarRows(name, shell)));
    const { spread, least, greatest } = await crowdedWire(0.1e-9);
    const admissible = {
      source: "0 ≤ c ≤ 55 400 / (κ + 1)",
      tolerance: { interval: [0, 3462.5] },
    } as const;
    return [
      ...rows,
      {
        quantity: "Wire: spread of ln a + zφ",
        reference: 0,
        source: "equilibrium",
        value: spread,
        tolerance: { absolute: 1e-10 },
      },
      { quantity: "Wire: least concentration, mol/m³", value: least, ...admissible },
      { quantity: "Wire: greatest concentration, mol/m³", value: greatest, ...admissible },
    ];
  },
} satisfies VerificationCase;
