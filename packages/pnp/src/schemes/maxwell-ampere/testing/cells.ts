import { cos, sin, time, x, y } from "@weakform/assembly";
import { interval, Mesh, rectangle, repairDelaunay, unitSquare, voronoi } from "@weakform/mesh";
import {
  cellsWhere,
  jittered,
  randomNumbers,
  unitBox,
  without,
} from "../../../../../mesh/src/testing/index.ts";
import { bornEnergy } from "../../../activities/born-energy.ts";
import { combineActivities } from "../../../activities/combination.ts";
import { latticeGas } from "../../../activities/lattice-gas.ts";
import { lennardJones } from "../../../activities/lennard-jones.ts";

/** The Voronoi cells of random points in the unit box. */
export function randomCells(dimension, count, options = {}) {
  const random = randomNumbers(count);
  const points = Array.from({ length: count * dimension }, () => 0.02 + 0.96 * random());
  return voronoi({ points, box: { size: new Array(dimension).fill(1) }, ...options });
}

/** An unstructured Delaunay mesh of the unit square. */
export function irregularSquare(divisions) {
  return repairDelaunay(jittered(unitSquare(divisions), 1));
}

/** A box with a square hole or tunnel through its middle. */
export function pierced(dimension) {
  const isMiddle = (value) => Math.abs(value - 0.5) < 1 / 6;
  return without(
    unitBox(dimension, dimension === 2 ? 6 : 3),
    ([a, b]) => isMiddle(a) && isMiddle(b),
  );
}

function withMembrane(mesh) {
  const region = (name, tag, test) => ({
    dimension: 2,
    name,
    tag,
    members: cellsWhere(mesh, test),
  });
  const groups = [
    ...mesh.groups,
    region("water", 101, ([, height]) => height > 0.25),
    region("membrane", 102, ([, height]) => height < 0.25),
  ];
  return new Mesh({ ...mesh, groups });
}

const species = {
  p: { valence: 2, diffusivity: 1, bulk: 0.5 },
  n: { valence: -1, diffusivity: 0.3, bulk: 1 },
};
const electrode = (potential) => ({ type: "electrode", potential });
const electrodes = { left: electrode(1), right: electrode(-0.5) };
const reservoirs = {
  left: { type: "reservoir", potential: time.times(5).plus(0.5), concentrations: { p: 1, n: 2 } },
  right: { type: "reservoir" },
};
const wave = (s) => s.times(2 * Math.PI);
const skewCharge = sin(wave(x)).plus(cos(wave(x.plus(y).plus(0.1))));
const dipole = x.minus(0.5).times(y).times(4);

/** Dimensionless problems by name, as options of `electrolyte` with their control volumes. */
const CELLS = {
  "electrodes on a graded line": () => ({
    mesh: interval({ length: 1, cells: 8, grading: 3 }),
    boundaries: electrodes,
  }),
  "electrodes on an unstructured mesh": () => ({
    mesh: irregularSquare(4),
    boundaries: electrodes,
  }),
  "electrodes and random points in 3D": () => ({
    volumes: randomCells(3, 15),
    boundaries: { ...electrodes, right: electrode(y) },
  }),
  "a torus with skew data": () => ({ mesh: unitBox(2, 5, true), fixedCharge: skewCharge }),
  "a hole": () => ({ mesh: pierced(2), fixedCharge: dipole }),
  "a tunnel": () => ({ mesh: pierced(3), fixedCharge: dipole }),
  "a lattice gas with Born's energy": () => ({
    mesh: unitSquare(4),
    boundaries: electrodes,
    permittivity: x.plus(y).times(0.1).plus(0.1),
    activity: combineActivities(
      latticeGas({ siteSize: 0.5, sizes: { p: 0.6, n: 0.4 } }),
      bornEnergy({ radii: 0.5 }),
    ),
  }),
  "Lennard-Jones ions on a charged membrane": () => ({
    mesh: withMembrane(unitSquare(4)),
    regions: "water",
    permittivity: { water: 0.2, membrane: 0.05 },
    boundaries: {
      bottom: electrode(2),
      top: electrode(0),
      left: { type: "wall", surfaceCharge: 0.1 },
    },
    activity: lennardJones({ interactions: { p: { p: 0.3, n: 0.1 }, n: { n: 0.2 } } }),
  }),
  "reservoirs and a wall that charges, round an axis": () => ({
    mesh: rectangle({ size: [1, 1], cells: [4, 4], axisymmetric: true }),
    boundaries: {
      bottom: reservoirs.left,
      top: reservoirs.right,
      right: { type: "wall", surfaceCharge: time },
    },
  }),
  "reservoirs, a source and random points": () => ({
    volumes: randomCells(2, 20, { periodic: ["y"] }),
    boundaries: reservoirs,
    species: { ...species, p: { ...species.p, source: x.plus(time) } },
    permittivity: time.plus(0.2),
  }),
};

/** The names of the problems. */
export const CELL_NAMES = Object.keys(CELLS);

/** The options of one problem, for a scheme that takes `{ volumes }`. */
export function cell(name, scheme) {
  const { volumes, ...options } = CELLS[name]();
  const common = { mesh: volumes?.mesh, units: "dimensionless", permittivity: 0.2, species };
  return { ...common, ...options, scheme: scheme({ volumes }) };
}

/** The largest difference between two arrays, over the largest entry of the second. */
export function gap(found, wanted) {
  const largest = (values) => Math.max(...values.map(Math.abs));
  return largest(found.map((value, k) => value - wanted[k])) / largest(wanted);
}

/** The largest such gap in the potential and the concentrations of two states. */
export function stateGap(found, wanted) {
  const fields = ({ potential, concentration }) => [potential, ...Object.values(concentration)];
  return Math.max(...fields(found).map(({ values }, k) => gap(values, fields(wanted)[k].values)));
}
