// How the size of the ions shapes the capacitance of a flat electrode, and its double layer. SI units.
import { interval, writeCsv } from "weakform";
import { differentialCapacitance, electrolyte, latticeGas, solvation } from "weakform/pnp";

const cell = {
  mesh: interval({ length: 15e-9, cells: 200, grading: 1000 }),
  temperature: 298.15,
  relativePermittivity: 78.5,
  species: {
    cation: { valence: 1, diffusivity: 1e-9, bulk: 100 },
    anion: { valence: -1, diffusivity: 1e-9, bulk: 100 },
  },
  boundaries: {
    left: { type: "electrode", potential: 0.5 },
    right: { type: "reservoir", potential: 0 },
  },
} as const;

const activities = {
  "equal sizes": latticeGas({ siteSize: 0.8e-9 }),
  "unequal sizes": latticeGas({ siteSize: 0.31e-9, sizes: { cation: 0.8e-9, anion: 0.55e-9 } }),
  solvation: solvation({ solventConcentration: 55400, solvationNumbers: { cation: 8, anion: 3 } }),
};

const potentials = Array.from({ length: 101 }, (_, k) => (k - 50) / 100);
const distances = Array.from({ length: 101 }, (_, k) => k * 0.015e-9);
const curves: Record<string, number[]> = { "potential (V)": potentials };
const profiles: Record<string, number[]> = { "distance (m)": distances };

for (const [name, activity] of Object.entries(activities)) {
  const curve = await differentialCapacitance(
    { ...cell, activity },
    { electrode: "left", potentials },
  );
  curves[name] = curve.map(({ capacitance }) => capacitance);
  const { concentration } = await electrolyte({ ...cell, activity }).steady();
  profiles[name] = distances.map((distance) => concentration.anion.at([distance]));
  console.log(`${name}: the capacitance peaks at ${Math.max(...curves[name]).toFixed(2)} F/m²`);
}

await writeCsv("out/capacitance.csv", curves);
await writeCsv("out/capacitance-layer.csv", profiles);
console.log(
  "The curves are in out/capacitance.csv, and the anions at 0.5 V in out/capacitance-layer.csv.",
);
