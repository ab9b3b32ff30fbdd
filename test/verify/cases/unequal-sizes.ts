import { poissonBoltzmann } from "weakform/pnp";
import {
  inBall,
  inCube,
  largeSphere,
  MOLAR,
  peakOf,
  smallSphere,
  threeCounterions,
} from "../../papers/zhou-wang-li.ts";
import type { Row, VerificationCase } from "../case.ts";

const source = "independent radial solution";
const labelOf = (sizes: readonly number[]): string =>
  sizes.length > 0 ? `sizes ${sizes.join(", ")}` : "no sizes";
const near = (quantity: string, value: number, reference: number, relative: number): Row => ({
  quantity,
  reference,
  source,
  value,
  tolerance: { relative },
});
const small = (quantity: string, value: number, limit: number, reason: string): Row => ({
  quantity,
  source: reason,
  value,
  tolerance: { interval: [0, limit] },
});

/** Example, sphere, sizes, contact molarity and drop of the potential. */
const CONTACTS = [
  [1, smallSphere, [2.75, 3.34, 2.32], 43.48, 11.97],
  [1, smallSphere, [], 346.8, 7.415],
  [2, largeSphere(60), [8, 10, 2], 1.6465, 13.319],
  [2, largeSphere(60), [10, 10, 10], 1.6603, 12.792],
  [2, largeSphere(60), [8, 8, 2], 3.2359, 10.827],
  [2, largeSphere(60), [], 32.25, 7.071],
  [2, largeSphere(80), [8, 10, 2], 1.6594, 17.97],
  [2, largeSphere(20), [8, 10, 2], 0.7948, 5.487],
] as const;

/** Sizes, and the molarity and distance of each species' peak. */
const PEAKS = [
  [
    [5, 5, 5, 5],
    [13.28, 12.97, 9.15],
    [0, 2.6, 4.4],
  ],
  [
    [2, 7, 6, 4],
    [1.26, 3.37, 25.69],
    [5.1, 3.3, 0],
  ],
] as const;

async function contactRows([
  example,
  sphere,
  sizes,
  contact,
  drop,
]: (typeof CONTACTS)[number]): Promise<Row[]> {
  const ball = await inBall(sphere, sizes);
  const label = `Example ${example}, Z = ${sphere.charge}, ${labelOf(sizes)}`;
  return [
    near(`${label}: contact, mol/L`, ball.molarity(0, 0), contact, 0.002),
    near(`${label}: Δψ`, ball.drop, drop, 0.002),
  ];
}

async function peakRows([sizes, heights, distances]: (typeof PEAKS)[number]): Promise<Row[]> {
  const ball = await inBall(threeCounterions, sizes, { cells: 400 });
  return threeCounterions.valences.flatMap((valence, ion) => {
    const { molarity, distance } = peakOf(ball, ion);
    const label = `Example 3, ${labelOf(sizes)}: peak of valence ${valence}`;
    return [
      near(`${label}, mol/L`, molarity, heights[ion], 0.02),
      {
        quantity: `${label}, at Å`,
        reference: distances[ion],
        source,
        value: distance,
        tolerance: { absolute: 0.2 },
      },
    ];
  });
}

async function invariantRows(): Promise<Row[]> {
  const sphere = largeSphere(60);
  const [unequal, equal] = [await inBall(sphere, [8, 10, 2]), await inBall(sphere, [10, 10, 10])];
  const distances = [0, 1, 3, 5, 10, 20, 80];
  const local = ({ molarity, state, pointAt }: typeof equal, distance: number) => ({
    c: [0, 1].map((ion) => molarity(ion, distance) / MOLAR),
    potential: state.potential.at(pointAt(distance)),
  });
  const spreads = [10, 2].map((size, ion) => {
    const values = distances.map((distance) => {
      const { c, potential } = local(unequal, distance);
      const vacancy = Math.log1p(-1000 * c[0] - 8 * c[1]);
      return Math.log(c[ion]) - (size / 8) ** 3 * vacancy + sphere.valences[ion] * potential;
    });
    return Math.max(...values) - Math.min(...values);
  });
  const far = local(equal, 80);
  const gaps = distances.flatMap((distance) => {
    const { c, potential } = local(equal, distance);
    const boltzmann = far.c.map(
      (own, ion) => own * Math.exp(sphere.valences[ion] * (far.potential - potential)),
    );
    const sum = 1 + 1000 * (boltzmann[0] + boltzmann[1] - far.c[0] - far.c[1]);
    return c.map((own, ion) => Math.abs((own * sum) / boltzmann[ion] - 1));
  });
  const lost = sphere.numbers.map((number, ion) =>
    Math.abs((4 * Math.PI * unequal.state.amount(`ion${ion}`)) / number - 1),
  );
  return [
    small(
      "Example 2: relative error in the numbers of ions",
      Math.max(...lost),
      1e-10,
      "they are kept",
    ),
    small(
      "Example 2: spread of the electrochemical potentials",
      Math.max(...spreads),
      1e-8,
      "they are uniform",
    ),
    small(
      "Example 2, equal sizes: gap to the Fermi distribution",
      Math.max(...gaps),
      1e-10,
      "Bikerman (1942)",
    ),
  ];
}

async function algorithmRow(
  algorithm: "fixedPoint" | "augmentedLagrangian",
  sizes: readonly number[],
): Promise<Row> {
  const newton = await inBall(smallSphere, sizes);
  const other = await inBall(smallSphere, sizes, { scheme: poissonBoltzmann({ algorithm }) });
  const gaps = [0, 2, 5, 10, 30].flatMap((distance) =>
    [0, 1].map((ion) =>
      Math.abs(other.molarity(ion, distance) / newton.molarity(ion, distance) - 1),
    ),
  );
  const quantity = `Example 1, ${labelOf(sizes)}: ${algorithm} against Newton, relative gap in c`;
  return small(quantity, Math.max(...gaps), 1e-7, "the minimiser is unique");
}

export default {
  title: "Ions of unequal sizes round a charged sphere",
  description:
    "The examples of Zhou, Wang and Li (2011), with `latticeGas` at fixed numbers of ions and quadratic " +
    "elements. Sizes are in Å, the solvent's first. The paper gives figures from a 256³ grid, so the " +
    "references are for a ball of the cube's volume; the cube itself is solved on a 24th part. In Example 3 " +
    "with equal sizes the solvent's share at contact is about e⁻⁷⁶.",
  async run() {
    const rows: Row[] = [];
    for (const contact of CONTACTS) rows.push(...(await contactRows(contact)));
    const cube = await inCube(largeSphere(60), [8, 10, 2]);
    const label = "Example 2, Z = 60, sizes 8, 10, 2, in the cube";
    rows.push(
      near(`${label}: contact, mol/L`, cube.molarity, 1.6465, 0.03),
      near(`${label}: Δψ`, cube.drop, 13.319, 0.03),
    );
    for (const peaks of PEAKS) rows.push(...(await peakRows(peaks)));
    rows.push(...(await invariantRows()));
    for (const algorithm of ["fixedPoint", "augmentedLagrangian"] as const) {
      for (const sizes of [[], [2.75, 3.34, 2.32]]) rows.push(await algorithmRow(algorithm, sizes));
    }
    return rows;
  },
} satisfies VerificationCase;
