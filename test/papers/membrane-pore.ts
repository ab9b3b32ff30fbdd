// A charged pore through a dielectric membrane in 1 mM potassium chloride, with its flow.
import { line, type Mesh, readGmsh, triangulate } from "weakform";
import { type FlowBoundary, newtonian } from "weakform/flow";
import { type ElectrolyteState, electrolyte } from "weakform/pnp";

const NANOMETRE = 1e-9;
const [RADIUS, HALF_THICKNESS, BATH] = [4, 6, 40];

/** The steady state at 0.1 V. The baths' sides are no-slip walls. */
function solve(mesh: Mesh, mirrors: Record<string, FlowBoundary>): Promise<ElectrolyteState> {
  return electrolyte({
    mesh,
    temperature: 298.15,
    relativePermittivity: { water: 78.5, membrane: 7 },
    regions: "water",
    species: {
      K: { valence: 1, diffusivity: 1.96e-9, bulk: 1 },
      Cl: { valence: -1, diffusivity: 2.03e-9, bulk: 1 },
    },
    boundaries: {
      cis: { type: "reservoir" },
      trans: { type: "reservoir", potential: 0.1 },
      pore: { type: "wall", surfaceCharge: -0.01 },
    },
    flow: {
      fluid: newtonian({ viscosity: 0.89e-3, density: 0 }),
      boundaries: { cis: { type: "open" }, trans: { type: "open" }, ...mirrors },
    },
  }).steady();
}

/** A quarter of the pore, on tetrahedra. It needs gmsh. */
export async function quarterPore(): Promise<ElectrolyteState> {
  const mesh = await readGmsh("meshes/quarter-pore.geo", { scale: NANOMETRE });
  return solve(mesh, { mirrors: { type: "slip" } });
}

/** The whole pore, on its meridian section, with edges of `rimSize` nanometres at its rims. */
export function revolvedPore(rimSize: number): Promise<ElectrolyteState> {
  const at = (r: number, z: number): [number, number] => [r * NANOMETRE, z * NANOMETRE];
  const [half, top] = [HALF_THICKNESS, HALF_THICKNESS + BATH];
  const toRim = (r: number, z: number): number => Math.hypot(r - RADIUS, Math.abs(z) - half);
  const mesh = triangulate({
    outline: {
      cis: line(at(0, -top), at(BATH, -top)),
      trans: line(at(0, top), at(BATH, top)),
      side: line(at(BATH, -top), at(BATH, top)),
      axis: line(at(0, -top), at(0, top)),
    },
    interfaces: {
      pore: line(at(RADIUS, -half), at(RADIUS, half)),
      faces: [-half, half].map((z) => line(at(RADIUS, z), at(BATH, z))),
    },
    regions: { water: at(RADIUS / 2, 0), membrane: at(BATH / 2, 0) },
    size: ([r, z]) => NANOMETRE * (rimSize + 0.2 * toRim(r / NANOMETRE, z / NANOMETRE)),
    axisymmetric: true,
  });
  return solve(mesh, {});
}
