// The double layer of Fuhrmann, Guhlke, Merdon, Linke and Müller (2022), at a blocking electrode.
import { circle, interval, line, type Mesh, triangulate, voronoi } from "@weakform/mesh";
import { electrolyte, scharfetterGummel, solvation } from "@weakform/pnp";
import { atSites, spread } from "./cell-centres.ts";

const [BULK, SOLVENT, TEMPERATURE, PERMITTIVITY] = [1000, 55_400, 298.15, 78.49];
const THERMAL_ENERGY = 8.31446261815324 * TEMPERATURE;
const THERMAL_VOLTAGE = THERMAL_ENERGY / 96_485.33212331;

/** A solvation number and a closure; without them, point ions. */
export interface Shell {
  readonly bound?: number;
  readonly closure?: "solventRatio" | "moleFraction";
}

function cell(mesh: Mesh, voltage: number, { bound, closure }: Shell) {
  return electrolyte({
    mesh,
    temperature: TEMPERATURE,
    relativePermittivity: PERMITTIVITY,
    species: {
      cation: { valence: 1, diffusivity: 2e-9, bulk: BULK },
      anion: { valence: -1, diffusivity: 2e-9, bulk: BULK },
    },
    boundaries: { left: { type: "electrode", potential: voltage }, right: { type: "reservoir" } },
    activity:
      bound === undefined
        ? undefined
        : solvation({ solventConcentration: SOLVENT, solvationNumbers: bound, closure }),
    scheme: scharfetterGummel(),
  });
}

/** Backward Euler steps of ten thousand diffusion times, so that the fluxes themselves find the rest. */
const TO_REST = { until: 4e-3, step: 1e-3, integrator: "backwardEuler" } as const;

/** The charge of a plane electrode at 0.1 V, on a mesh with nodes at 10 nm (e^(6j/M) − 1) / (e⁶ − 1). */
export async function planarCharge(cells: number, shell: Shell): Promise<number> {
  const mesh = interval({ length: 10e-9, cells, grading: Math.exp((6 * (cells - 1)) / cells) });
  return (await cell(mesh, 0.1, shell).evolve(TO_REST)).state.charge("left");
}

/** That charge is √(2 ε Δp), where Δp is the rise of pressure from the bulk to the wall. */
export function exactPlanarCharge(shell: Shell): number {
  const pressure = THERMAL_ENERGY * pressureRise(Math.cosh(0.1 / THERMAL_VOLTAGE), shell);
  return Math.sqrt(2 * PERMITTIVITY * 8.8541878128e-12 * pressure);
}

/** Δp / RT, when the sum of the activities is `gain` times that in the bulk. */
function pressureRise(gain: number, { bound, closure }: Shell): number {
  if (bound === undefined) return 2 * BULK * (gain - 1);
  const size = bound + 1;
  const free = SOLVENT - 2 * size * BULK;
  if (closure === "solventRatio") {
    const filled = (2 * size * BULK) / free;
    return (SOLVENT / size) * Math.log((1 + filled * gain) / (1 + filled));
  }
  const inBulk = free / (free + 2 * BULK);
  const activities = (gain * (1 - inBulk)) / inBulk ** size;
  let solvent = 1;
  for (let k = 0; k < 100; k++) {
    solvent -=
      (solvent + activities * solvent ** size - 1) / (1 + size * activities * solvent ** bound);
  }
  return -SOLVENT * Math.log(solvent / inBulk);
}

/** A wire at 0.25 V in a bath with solvation number 15, brought to rest on unstructured triangles. */
export async function crowdedWire(
  size: number,
): Promise<{ spread: number; least: number; greatest: number }> {
  const [a, b, c, d] = [
    [0, 0],
    [4e-9, 0],
    [4e-9, 4e-9],
    [0, 4e-9],
  ] as [number, number][];
  const mesh = triangulate({
    outline: { right: [line(a, b), line(b, c), line(c, d), line(d, a)] },
    holes: [{ left: circle([1.8e-9, 2.1e-9], 0.5e-9) }],
    size,
  });
  const { state } = await cell(mesh, 0.25, { bound: 15, closure: "solventRatio" }).evolve(TO_REST);
  const { cation, anion } = state.concentration;
  const [plus, minus, potential] = [cation, anion, state.potential].map((field) =>
    atSites(voronoi(mesh), field),
  );
  const electrochemical = (own: number[], valence: number) =>
    own.map(
      (c, k) =>
        Math.log(c / (SOLVENT - 16 * (plus[k] + minus[k]))) +
        (valence * potential[k]) / THERMAL_VOLTAGE,
    );
  return {
    spread: Math.max(spread(electrochemical(plus, 1)), spread(electrochemical(minus, -1))),
    least: Math.min(...plus, ...minus),
    greatest: Math.max(...plus, ...minus),
  };
}
