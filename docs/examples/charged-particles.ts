// The force between two equally charged spheres in 100 mM calcium chloride, against their gap.
// With ion correlations it oscillates, and at short range the spheres attract. SI units.
import { arc, line, type Mesh, parameter, triangulate, writeCsv, writeVtu } from "weakform";
import { fourthOrder } from "weakform/modified-poisson";
import { electrolyte } from "weakform/pnp";

const NANOMETRE = 1e-9;
const RADIUS = 4 * NANOMETRE;
const BATH = 25 * NANOMETRE;

/** The meridian section of the spheres in a round bath. */
function meshFor(gap: number): Mesh {
  const centre = RADIUS + gap / 2;
  const sphere = (height: number) => arc([0, height], [0, height - RADIUS], [0, height + RADIUS]);
  return triangulate({
    outline: { bath: arc([0, 0], [0, -BATH], [0, BATH]), axis: line([0, BATH], [0, -BATH]) },
    interfaces: { upper: sphere(centre), lower: sphere(-centre) },
    regions: {
      water: [BATH / 2, 0],
      upperCore: [RADIUS / 2, centre],
      lowerCore: [RADIUS / 2, -centre],
    },
    size: ([r, z]) =>
      0.25 * NANOMETRE + 0.15 * Math.abs(Math.hypot(r, Math.abs(z) - centre) - RADIUS),
    order: 2,
    axisymmetric: true,
  });
}

const correlationLength = parameter(0);
const gaps = [0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5].map((gap) => gap * NANOMETRE);
const classical: number[] = [];
const correlated: number[] = [];

console.log("gap (nm)  repulsion (pN): ℓ = 0   ℓ = 1 nm");
for (const gap of gaps) {
  const surface = { type: "wall", surfaceCharge: -0.05 } as const;
  const states = await electrolyte({
    mesh: meshFor(gap),
    temperature: 298.15,
    relativePermittivity: { water: 78.5, "*": 2 },
    regions: "water",
    species: {
      Ca: { valence: 2, diffusivity: 0.79e-9, bulk: 100 },
      Cl: { valence: -1, diffusivity: 2.03e-9, bulk: 200 },
    },
    electrostatics: fourthOrder({ correlationLength }),
    boundaries: { upper: surface, lower: surface, bath: { type: "reservoir" } },
  }).sweep(correlationLength, [0, NANOMETRE]);
  const forces = states.map((state) => state.totalForce("upper")[1]);
  classical.push(forces[0]);
  correlated.push(forces[1]);
  const cells = forces.map((force) => (1e12 * force).toFixed(3).padStart(10));
  console.log((gap / NANOMETRE).toFixed(2).padStart(8), " ".repeat(11), ...cells);
  if (gap === 3 * NANOMETRE) await writeVtu("out/charged-particles.vtu", states[1].fields);
}

await writeCsv("out/charged-particles.csv", {
  "gap (m)": gaps,
  "classical force (N)": classical,
  "correlated force (N)": correlated,
});
console.log(
  "The curves are in out/charged-particles.csv, and the fields at 3 nm in the .vtu beside it.",
);
