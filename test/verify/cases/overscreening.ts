import { arc, integrate, line, parameter, rectangle, triangulate } from "weakform";
import { fourthOrder, mixedTaylorHood } from "weakform/modified-poisson";
import { type ElectrolyteScheme, electrolyte, entropyVariables } from "weakform/pnp";
import type { Row, VerificationCase } from "../case.ts";

/** Potentials this small keep the response linear. */
const FAINT = 1e-3;
const ion = { diffusivity: 1, bulk: 2 };
const solution = {
  units: "dimensionless",
  permittivity: 1,
  species: { cation: { valence: 1, ...ion }, anion: { valence: -1, ...ion } },
} as const;

async function layerRows(name: string, scheme: ElectrolyteScheme): Promise<Row[]> {
  const correlationLength = parameter(1);
  const [correlated, classical] = await electrolyte({
    ...solution,
    mesh: rectangle({ size: [20, 0.1], cells: [400, 1], grading: [10, 1] }),
    electrostatics: fourthOrder({ correlationLength }),
    boundaries: { left: { type: "electrode", potential: FAINT }, right: { type: "reservoir" } },
    scheme,
  }).sweep(correlationLength, [1, 0]);
  const at = (state: typeof classical, x: number): number => state.potential.at([x, 0.05]) / FAINT;
  const profile = Array.from({ length: 2001 }, (_, k) => [k / 100, at(classical, k / 100)]);
  const row = (quantity: string, value: number, reference: number): Row => ({
    quantity: `${name}, ${quantity}`,
    reference,
    source: "The closed form",
    value,
    tolerance: { absolute: 1e-3 },
  });
  return [
    row("ℓ = 1: −φ′(0)", correlated.charge("left") / 0.1 / FAINT, 1.490712),
    row("ℓ = 1: φ(1)", at(correlated, 1), 0.104631),
    row("ℓ = 1: φ(2)", at(correlated, 2), -0.062556),
    row(
      "ℓ = 0: greatest gap to exp(−2x)",
      Math.max(...profile.map(([x, value]) => Math.abs(value - Math.exp(-2 * x)))),
      0,
    ),
    {
      ...row("ℓ = 0: least φ", Math.min(...profile.map(([, value]) => value)), 0),
      tolerance: { absolute: 1e-10 },
      remark: "Never negative, to the solver's tolerance",
    },
  ];
}

/** A dielectric sphere of radius 2 and its mirror image: the force on it, and the pair's free energy. */
async function spheres(gap: number): Promise<{ force: number; energy: number }> {
  const centre = 2 + gap / 2;
  const mesh = triangulate({
    outline: {
      bath: arc([0, 0], [16, 0], [0, 16]),
      axis: line([0, 16], [0, 0]),
      mirror: line([0, 0], [16, 0]),
    },
    interfaces: { surface: arc([0, centre], [0, centre - 2], [0, centre + 2]) },
    regions: { water: [8, 1], core: [1, centre] },
    size: ([r, z]) => 0.12 + 0.12 * Math.abs(Math.hypot(r, z - centre) - 2),
    order: 3,
    axisymmetric: true,
  });
  const state = await electrolyte({
    ...solution,
    mesh,
    regions: "water",
    permittivity: { water: 1, core: 0.2 },
    electrostatics: fourthOrder({
      correlationLength: 1,
      extraConditions: { surface: { laplacian: 0 } },
    }),
    boundaries: { surface: { type: "wall", surfaceCharge: FAINT }, bath: { type: "reservoir" } },
    scheme: entropyVariables({ degree: 3 }),
  }).steady();
  return {
    force: state.totalForce("surface")[1] / FAINT ** 2,
    energy: integrate(state.potential.ds("surface")) / FAINT,
  };
}

async function workRow(): Promise<Row> {
  const states = [];
  for (const gap of [0.5, 0.625, 0.75, 0.875, 1]) states.push(await spheres(gap));
  const boole = [7, 32, 12, 32, 7];
  return {
    quantity: "Two spheres: work of the force as the gap opens from 0.5 to 1",
    reference: states[0].energy - states[4].energy,
    source: "The fall of the free energy, ½∮σφ",
    value: states.reduce((sum, { force }, k) => sum + (0.5 * boole[k] * force) / 90, 0),
    tolerance: { relative: 1e-3 },
    remark:
      "He and Sun's Table 5 cannot be reproduced: it gives no charge or boundary conditions, and at " +
      "high salt its forces do not fall with the gap",
  };
}

export default {
  title: "Overscreening and the correlation stress",
  description:
    "The linear layer ℓ²φ⁗ − φ″ + κ²φ = 0 with κ = 2, φ(0) = 1 and φ‴(0) = 0, as a weakly charged " +
    "electrolyte on a strip of length 20. Then the force between two charged dielectric spheres with " +
    "Δφ = 0 on them, whose work must be the change of the free energy.",
  run: async () => [
    ...(await layerRows("entropyVariables", entropyVariables())),
    ...(await layerRows("mixedTaylorHood", mixedTaylorHood())),
    await workRow(),
  ],
} satisfies VerificationCase;
