// The charged spheres of Zhou, Wang and Li (2011). Lengths are in Å and potentials in kT/e.
import { Mesh } from "@weakform/mesh";
import { box, interval, type ScalarValue, x } from "weakform";
import { type Activity, type ElectrolyteScheme, electrolyte, latticeGas } from "weakform/pnp";

/** mol/L in one ion per Å³. */
export const MOLAR = 1660.54;

/** 1 / (4π l_B), for a Bjerrum length of 7 Å. */
const PERMITTIVITY = 1 / (28 * Math.PI);

/** A sphere of some charge and radius in a periodic cube, with a number of ions of each valence. */
export interface Sphere {
  readonly charge: number;
  readonly radius: number;
  readonly side: number;
  readonly valences: readonly number[];
  readonly numbers: readonly number[];
}

/** Example 1. */
export const smallSphere: Sphere = {
  charge: 60,
  radius: 8,
  side: 80,
  valences: [-1, 1],
  numbers: [120, 60],
};

/** Example 2. */
export function largeSphere(charge: number): Sphere {
  return { charge, radius: 14, side: 160, valences: [-1, 1], numbers: [2 * charge, charge] };
}

/** Example 3. */
export const threeCounterions: Sphere = {
  charge: -200,
  radius: 10,
  side: 80,
  valences: [3, 2, 1],
  numbers: [200 / 9, 200 / 6, 200 / 3],
};

/** The lattice gas for the solvent's size followed by the ions'. The species are ion0, ion1, … */
export function latticeOf([siteSize, ...sizes]: readonly number[]): Activity | undefined {
  if (sizes.length === 0) return undefined;
  return latticeGas({
    siteSize,
    sizes: Object.fromEntries(sizes.map((size, k) => [`ion${k}`, size])),
  });
}

interface Cell {
  readonly mesh: Mesh;
  readonly permittivity: ScalarValue;
  readonly surface: string;
  /** The part of the whole that the mesh stands for. */
  readonly part: number;
}

function problemOf(
  sphere: Sphere,
  sizes: readonly number[],
  cell: Cell,
  scheme?: ElectrolyteScheme,
) {
  const { mesh, permittivity, surface, part } = cell;
  const area = mesh.dimension === 1 ? 1 : mesh.measure(surface);
  const species = sphere.valences.map((valence, k) => [
    `ion${k}`,
    { valence, diffusivity: 1, bulk: (part * sphere.numbers[k]) / mesh.measure() },
  ]);
  return electrolyte<string>({
    mesh,
    units: "dimensionless",
    permittivity,
    species: Object.fromEntries(species),
    activity: latticeOf(sizes),
    boundaries: { [surface]: { type: "wall", surfaceCharge: (part * sphere.charge) / area } },
    scheme,
  });
}

/**
 * The sphere in a ball of the cube's volume. In the coordinate r³/3 that is a problem on a line,
 * per steradian, with the permittivity multiplied by r⁴.
 */
export async function inBall(
  sphere: Sphere,
  sizes: readonly number[],
  { cells = 200, scheme }: { cells?: number; scheme?: ElectrolyteScheme } = {},
) {
  const [inner, outer] = [sphere.radius ** 3 / 3, sphere.side ** 3 / (4 * Math.PI)];
  const mesh = interval({ origin: inner, length: outer - inner, cells, grading: 3000 });
  const permittivity = x
    .times(3)
    .pow(4 / 3)
    .times(PERMITTIVITY);
  const cell = { mesh, permittivity, surface: "left", part: 1 / (4 * Math.PI) };
  const state = await problemOf(sphere, sizes, cell, scheme).steady();
  const pointAt = (distance: number) => [(sphere.radius + distance) ** 3 / 3];
  return {
    state,
    pointAt,
    molarity: (ion: number, distance: number) =>
      MOLAR * state.concentration[`ion${ion}`].at(pointAt(distance)),
    drop: state.potential.at([inner]) - state.potential.at([outer]),
  };
}

/** The sphere in its cube, of which the pyramid 0 ≤ x, y ≤ z, between mirror planes, is one part in 24. */
export async function inCube(sphere: Sphere, sizes: readonly number[], divisions = 5) {
  const grid = box({
    size: [1, 1, 1],
    cells: [divisions, divisions, 6 * divisions],
    grading: [1, 1, 12],
  });
  const coordinates = grid.coordinates.map((_, place) => {
    const [a, b, t] = grid.coordinates.subarray(place - (place % 3));
    const height = ((1 - t) * sphere.radius) / Math.hypot(a, b, 1) + (t * sphere.side) / 2;
    return [a, b, 1][place % 3] * height;
  });
  const cell = {
    mesh: new Mesh({ ...grid, coordinates }),
    permittivity: PERMITTIVITY,
    surface: "front",
    part: 1 / 24,
  };
  const state = await problemOf(sphere, sizes, cell).steady();
  const contact = [0, 0, sphere.radius];
  return {
    molarity: MOLAR * state.concentration.ion0.at(contact),
    drop: state.potential.at(contact) - state.potential.at([0, 0, sphere.side / 2]),
  };
}

/** The greatest molarity of a species within 12 Å of the sphere, and its distance. */
export function peakOf({ molarity }: Awaited<ReturnType<typeof inBall>>, ion: number) {
  const profile = Array.from({ length: 241 }, (_, k) => ({
    distance: k / 20,
    molarity: molarity(ion, k / 20),
  }));
  // On a plateau, round-off must not move the peak.
  return profile.reduce((best, point) =>
    point.molarity > best.molarity * (1 + 1e-9) ? point : best,
  );
}
