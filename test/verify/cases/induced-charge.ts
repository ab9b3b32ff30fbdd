import { scottVogelius } from "@weakform/assembly";
import {
  inducedFlow,
  mirroredChannel,
  NM,
  SLIT_SPEED,
  shakenSquare,
  slitSpeed,
  stirredByGradient,
  volumeImbalance,
} from "../../papers/induced-charge.ts";
import type { Row, VerificationCase } from "../case.ts";

function vanishing(quantity: string, source: string, value: number, absolute: number): Row {
  return { quantity, reference: 0, source, value, tolerance: { absolute } };
}

function above(quantity: string, source: string, value: number, least: number): Row {
  return { quantity, source, value, tolerance: { interval: [least, Infinity] } };
}

async function flowRows(): Promise<Row[]> {
  const [robust, plain] = [await stirredByGradient(true), await stirredByGradient(false)];
  const mesh = shakenSquare(16);
  const [bubble, split] = [
    await volumeImbalance(mesh),
    await volumeImbalance(mesh, scottVogelius(2)),
  ];
  return [
    vanishing("Greatest velocity under ∇(x³ + y³)", "a gradient moves no fluid", robust, 1e-11),
    above("The same without the reconstruction", "it must fail", plain, 1e-11),
    vanishing("Net flux of a volume over the largest face flux", "∇·u = 0", bubble, 1e-11),
    vanishing("The same with Scott-Vogelius elements", "∇·u = 0", split, 1e-11),
  ];
}

async function slitRows(): Promise<Row[]> {
  const shells = {
    "point ions": {},
    "solvent ratio": { bound: 15, closure: "solventRatio" },
    "mole fraction": { bound: 15, closure: "moleFraction" },
  } as const;
  const rows: Row[] = [];
  for (const [name, shell] of Object.entries(shells)) {
    rows.push({
      quantity: `Speed in the slit in m/s, ${name}`,
      reference: SLIT_SPEED,
      source: "−ε ζ E / μ",
      value: await slitSpeed(100, shell),
      tolerance: { relative: 0.01 },
    });
  }
  return rows;
}

async function stripRows(): Promise<Row[]> {
  const mesh = mirroredChannel(0.15 * NM);
  const at = (voltage: number) => inducedFlow(mesh, voltage, { bound: 15 });
  const [weak, doubled, strong] = [await at(1e-3), await at(2e-3), await at(0.25)];
  return [
    vanishing("Strip at 0.25 V: asymmetry of φ and u", "mirror symmetry", strong.asymmetry, 1e-6),
    above("Strip at 0.25 V: u_y at (0, 2 nm), m/s", "the fluid rises", strong.rise, 0),
    {
      quantity: "Strip: u_y at 2 mV over that at 1 mV",
      reference: 4,
      source: "u ∝ V²",
      value: doubled.rise / weak.rise,
      tolerance: { absolute: 0.1 },
    },
  ];
}

export default {
  title: "Electro-osmosis on Voronoi volumes",
  description:
    "`scharfetterGummel` with a pressure-robust flow (Fuhrmann, Guhlke, Merdon, Linke and Müller, 2022, " +
    "who print no sizes or numbers). Face fluxes are summed on a Delaunay mesh with obtuse cells. The " +
    "slit is 10 nm wide, with ζ = 0.1 V in 1e6 V/m. The floating strip is 5 nm wide, in a channel of 20 " +
    "by 5 nm on a mirrored mesh. The salt is 1 M, and solvated ions have κ = 15.",
  run: async () => [...(await flowRows()), ...(await slitRows()), ...(await stripRows())],
} satisfies VerificationCase;
