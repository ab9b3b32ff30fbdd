import { rangeAt, vertexRule } from "@weakform/assembly";
import { conditional, integrate, interval, lessThan, log, unitSquare, x } from "weakform";
import {
  type ElectrolyteState,
  electrolyte,
  excludedVolume,
  poissonBoltzmann,
  screeningLength,
} from "weakform/pnp";
import type { Row, VerificationCase } from "../case.ts";

const source = "independent finite volumes";
const PAPER = "Siddiqua, Wang and Zhou (2018)";
const wall = (surfaceCharge: number) => ({ type: "wall", surfaceCharge }) as const;

function square(volumes: number, divisions: number) {
  return electrolyte({
    mesh: unitSquare(divisions),
    units: "dimensionless",
    permittivity: 1,
    species: { ion: { valence: 1, diffusivity: 1, bulk: 2 } },
    activity: excludedVolume({ volumes }),
    boundaries: { right: wall(-1), bottom: wall(-1) },
    scheme: poissonBoltzmann({ degree: 1 }),
  }).steady();
}

function slit(volumes: number, permittivity: number) {
  return {
    mesh: interval({ origin: -1, length: 2, cells: 200 }),
    units: "dimensionless" as const,
    permittivity,
    species: {
      cation: { valence: 1, diffusivity: 1, bulk: 1 },
      anion: { valence: -1, diffusivity: 1, bulk: 1 },
    },
    activity: excludedVolume({ volumes }),
    boundaries: { left: wall(-0.1), right: wall(0.1) },
  };
}

function leftCharge({ concentration: { cation, anion } }: ElectrolyteState): number {
  return integrate(conditional(lessThan(x, 0), cation.minus(anion), 0).dx());
}

async function squareRows(volume: number, reference: number, absolute: number): Promise<Row[]> {
  const { mesh, potential, concentration } = await square(volume, 40);
  const { ion } = concentration;
  const [least, greatest] = rangeAt(
    log(ion).plus(ion.times(volume)).plus(potential),
    mesh,
    vertexRule(2).points,
  );
  const label = `Square, α = ${volume}`;
  return [
    {
      quantity: `${label}: greatest c`,
      reference,
      source,
      value: ion.at([1, 0]),
      tolerance: { absolute },
    },
    {
      quantity: `${label}: spread of ln c + α c + ψ`,
      source: "it is uniform",
      value: greatest - least,
      tolerance: { interval: [0, 1e-8] },
    },
  ];
}

async function orderRow(): Promise<Row> {
  const fine = (await square(4, 160)).concentration.ion;
  const points = Array.from({ length: 25 }, (_, k) => [
    0.1 + 0.2 * (k % 5),
    0.1 + 0.2 * Math.floor(k / 5),
  ]);
  const errors = [];
  for (const divisions of [10, 20]) {
    const { ion } = (await square(4, divisions)).concentration;
    errors.push(Math.max(...points.map((point) => Math.abs(ion.at(point) - fine.at(point)))));
  }
  return {
    quantity: "Square, α = 4: order of c, from h = 1/10 to 1/20 against 1/160",
    source: PAPER,
    value: Math.log2(errors[0] / errors[1]),
    tolerance: { interval: [1.8, 2.3] },
  };
}

async function slitRows(volume: number, references: readonly number[]): Promise<Row[]> {
  const state = await electrolyte(slit(volume, 0.02)).steady();
  const values = [
    leftCharge(state),
    state.concentration.cation.at([-1]),
    state.potential.at([1]) - state.potential.at([-1]),
  ];
  return ["charge in the left half", "c₊(−1)", "ψ(1) − ψ(−1)"].map((name, k) => ({
    quantity: `Slit, ε = 0.02, α = ${volume}: ${name}`,
    reference: references[k],
    source,
    value: values[k],
    tolerance: { relative: 0.003 },
  }));
}

async function chargingRow(until: number, reference: number): Promise<Row> {
  const { state } = await electrolyte(slit(8, 1)).evolve({ until, tolerance: 1e-6 });
  const quantity = `Slit, ε = 1, α = 8: charge in the left half at t = ${until}`;
  return { quantity, reference, source, value: leftCharge(state), tolerance: { relative: 0.003 } };
}

function lengthRow(field: string, potential: number, reference: number, relative: number): Row {
  const value = screeningLength(slit(8, 0.02), { potential });
  return {
    quantity: `Screening length in a ${field} field`,
    reference,
    source: PAPER,
    value,
    tolerance: { relative },
  };
}

export default {
  title: "Excluded volume at equilibrium",
  description:
    `The closed cells of ${PAPER}, with Lambert's W: one species in the unit square with two charged ` +
    "walls (linear elements, h = 1/40), and a salt in a slit (the default scheme, 200 cells). The paper shows " +
    "figures only, and its table of errors does not state its time or its reference mesh.",
  run: async () => [
    ...(await squareRows(4, 2.1465, 0.005)),
    ...(await squareRows(0, 3.534, 0.03)),
    await orderRow(),
    ...(await slitRows(8, [0.09287, 1.167, 2.993])),
    ...(await slitRows(0, [0.09999, 1.629, 0.994])),
    await chargingRow(0.1, 0.009233),
    await chargingRow(1, 0.010168),
    lengthRow("weak", 0, Math.sqrt((0.02 * 9) / 2), 1e-12),
    // The limit is approached like 1 / potential.
    lengthRow("strong", 1e4, Math.sqrt(0.02 * 8), 1e-4),
  ],
} satisfies VerificationCase;
