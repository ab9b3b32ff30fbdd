// A cell charges through a narrow electrode, and the nodes of a coarse mesh crowd into its double
// layer. Open out/moving-mesh.pvd in ParaView as "Surface With Edges" to see them move. SI units.
import { line, triangulate, writeCsv } from "weakform";
import { electrolyte, galerkin, movingMesh } from "weakform/pnp";

const SIDE = 60e-9;
const point = (x: number, y: number): number[] => [x * SIDE, y * SIDE];

const meshOf = (size: number) =>
  triangulate({
    outline: {
      electrode: line(point(0.3, 0), point(0.7, 0)),
      walls: [
        line(point(0, 1), point(0, 0)),
        line(point(0, 0), point(0.3, 0)),
        line(point(0.7, 0), point(1, 0)),
        line(point(1, 0), point(1, 1)),
      ],
      bath: line(point(1, 1), point(0, 1)),
    },
    size,
  });

// The Debye length is 3 nm, as wide as a cell of the coarse mesh.
const cell = {
  temperature: 298.15,
  relativePermittivity: 78.5,
  species: {
    Na: { valence: 1, diffusivity: 1.33e-9, bulk: 10 },
    Cl: { valence: -1, diffusivity: 2.03e-9, bulk: 10 },
  },
  boundaries: {
    electrode: { type: "electrode", potential: 0.055 },
    bath: { type: "reservoir", potential: 0 },
  },
} as const;

const runs = {
  moving: { mesh: meshOf(3e-9), scheme: movingMesh() },
  fixed: { mesh: meshOf(3e-9), scheme: galerkin() },
  fine: { mesh: meshOf(1.5e-9), scheme: galerkin({ degree: 2 }) },
};

const step = 2e-8;
const table: Record<string, number[]> = {
  "time (s)": Array.from({ length: 50 }, (_, k) => (k + 1) * step),
};
for (const [name, run] of Object.entries(runs)) {
  const charges: number[] = [];
  await electrolyte({ ...cell, ...run }).evolve({
    until: 50 * step,
    step,
    output: name === "moving" ? "out/moving-mesh.pvd" : undefined,
    onStep: ({ state }) => charges.push(state.charge("electrode")),
  });
  table[`${name} (C/m)`] = charges;
  console.log(`${name}: ${charges.at(-1)?.toPrecision(4)} C/m on ${run.mesh.vertexCount} vertices`);
}
await writeCsv("out/moving-mesh.csv", table);
