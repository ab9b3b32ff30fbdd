import { Mesh } from "@weakform/mesh";
import {
  cos,
  dot,
  grad,
  integrate,
  l2Norm,
  rectangle,
  repairDelaunay,
  sin,
  vector,
  x,
  y,
} from "weakform";
import { newtonian } from "weakform/flow";
import { electrolyte, modifiedCrankNicolson } from "weakform/pnp";

const [X, Y] = [x.times(Math.PI), y.times(Math.PI)];

/** The periodic square (−2, 2)². */
export function periodicSquare(cells) {
  return rectangle({ size: [4, 4], origin: [-2, -2], cells: [cells, cells], periodic: ["x", "y"] });
}

/** The same square, with its inner vertices scattered and joined anew by Delaunay's rule. */
export function irregularPeriodicSquare(cells) {
  const grid = periodicSquare(cells);
  const isInner = (k) => [k, k ^ 1].every((entry) => Math.abs(grid.coordinates[entry]) < 2 - 1e-9);
  const coordinates = grid.coordinates.map((value, k) =>
    isInner(k) ? value + (0.8 / cells) * Math.sin(k * k) : value,
  );
  const { dimension, groups, periodic } = grid;
  return repairDelaunay(new Mesh({ dimension, groups, periodic, coordinates, cells: grid.cells }));
}

/** The experiment of Qin and Wang: two ions that mix in a decaying array of vortices. */
export function mixing(mesh, { step, until = 0.1, amplitude = 0.2 }) {
  const ion = { diffusivity: 1, bulk: 0.6 };
  const wave = (fast, slow) =>
    cos(fast)
      .times(cos(slow.over(2)))
      .times(amplitude)
      .plus(0.6);
  const vortex = (along, across) =>
    sin(along)
      .pow(2)
      .times(sin(across.times(2)))
      .times(0.25);
  return electrolyte({
    mesh,
    units: "dimensionless",
    permittivity: 1,
    species: { p: { ...ion, valence: 1 }, n: { ...ion, valence: -1 } },
    flow: { fluid: newtonian({ viscosity: 1, density: 1 }) },
    scheme: modifiedCrankNicolson({ projection: true }),
  }).evolve({
    until,
    step,
    initial: {
      concentration: { p: wave(X, Y), n: wave(Y, X) },
      velocity: vector(vortex(X, Y).neg(), vortex(Y, X)),
    },
  });
}

/** The free energy, ‖p − 0.6‖, the field's energy and the kinetic energy at the end of a run. */
export function totalsOf({ state, audit }) {
  const slope = grad(state.potential);
  return [
    audit.freeEnergy,
    l2Norm(state.concentration.p.minus(0.6)),
    integrate(dot(slope, slope).dx()) / 2,
    audit.kineticEnergy,
  ];
}

/** The largest change of the modified energy from one step to the next. */
export function largestRise({ history }) {
  const energies = history.map(({ modifiedEnergy }) => modifiedEnergy);
  return Math.max(...energies.slice(1).map((energy, k) => energy - energies[k]));
}
