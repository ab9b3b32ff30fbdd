import { log1p, parameter, x } from "@weakform/assembly";
import { interval } from "@weakform/mesh";
import { expect, test } from "vitest";
import {
  bornEnergy,
  combineActivities,
  compressibleMixture,
  electrolyte,
  excludedVolume,
  latticeGas,
  lennardJones,
  solvation,
} from "../index.ts";
import { salt, water } from "../testing/water.ts";

function cell(activity, more = {}) {
  const mesh = interval({ length: 1e-9, cells: 8 });
  return electrolyte({ mesh, ...water, species: salt(1000), activity, ...more });
}

/** 1 mol/L of salt fills 41.3% of it. */
const lattice = latticeGas({ siteSize: 0.7e-9 });
const mixture = compressibleMixture({ solvent: "water", bulkModulus: 2.2e9 });
const wet = { ...salt(1000), water: { valence: 0, diffusivity: 2e-9, bulk: 53000 } };

test("an overfilled lattice is refused in the bulk, a reservoir, an initial state and a sweep", async () => {
  expect(() => cell(latticeGas({ siteSize: 1e-9 }))).toThrow(/overfilled: in the bulk.* 120/);
  expect(() => cell(solvation({ solventConcentration: 55400, solvationNumbers: 27 }))).toThrow(
    /overfilled/,
  );
  expect(() =>
    cell(combineActivities(bornEnergy({ radii: 2e-10 }), lattice), { species: salt(2500) }),
  ).toThrow(/overfilled/);
  const boundaries = { left: { type: "reservoir", concentrations: { Na: 3000, Cl: 3000 } } };
  expect(() => cell(lattice, { boundaries })).toThrow(/overfilled: in the reservoir "left"/);
  // Only the last vertex is overfilled.
  const ramp = x.times(1.45e12).plus(1000);
  const initial = { concentration: { Na: ramp, Cl: ramp } };
  await expect(cell(lattice).evolve({ until: 1e-9, initial })).rejects.toThrow(
    /overfilled: in the initial state/,
  );
  const siteSize = parameter(0.5e-9);
  await expect(cell(latticeGas({ siteSize })).sweep(siteSize, [0.5e-9, 1e-9])).rejects.toThrow(
    /overfilled/,
  );
});

test("a user's activity is refused outside its range", () => {
  const activity = { excess: ({ Na }) => ({ Na: log1p(Na.over(-500)).neg() }) };
  expect(() => cell(activity)).toThrow(/gives "Na" no finite excess/);
});

test.each([
  [() => latticeGas({ size: 1 }), /no option "size"/],
  [() => latticeGas({}), /needs a siteSize/],
  [() => latticeGas({ siteSize: 0 }), /siteSize of latticeGas must be positive/],
  [() => latticeGas({ siteSize: 3e-10, sizes: { Na: 3e-10 } }), /no entry for "Cl"/],
  [() => latticeGas({ siteSize: 3e-10, sizes: { Na: 3e-10, CL: 3e-10 } }), /no species "CL"/],
  [() => latticeGas({ siteSize: 3e-10, sizes: [3e-10, 3e-10] }), /must be given by species/],
  [
    () => excludedVolume({ volumes: { Na: 1e-4, Cl: -1e-4 } }),
    /for "Cl", must be zero or positive/,
  ],
  [() => excludedVolume({}), /volumes of excludedVolume must be/],
  [() => bornEnergy({ radii: 0 }), /must be positive/],
  [() => solvation({ solvationNumbers: 4 }), /needs a solventConcentration/],
  [() => lennardJones({ interactions: { Na: { Cl: 1 }, Cl: { Na: 2 } } }), /two interactions/],
  [() => lennardJones({ interactions: { K: { K: 1 } } }), /no species "K"/],
  [() => lennardJones({ interactions: [[1]] }), /by pairs of species/],
  [() => compressibleMixture({ solvent: "water", bulkModulus: 1e9 }), /no species "water"/],
  [() => compressibleMixture({ solvent: "Na", bulkModulus: 1e9 }), /must have valence 0/],
  [() => compressibleMixture({ solvent: "Na", bulkModulus: Infinity }), /Use latticeGas/],
  [() => latticeGas, /An activity is one such as/],
  [() => ({ excess: ({ K }) => ({ Na: K }) }), /no species "K"/],
  [() => ({ excess: () => [0, 0] }), /must be given by species/],
])("bad data are refused with the cause (%#)", (make, message) => {
  expect(() => cell(make())).toThrow(message);
});

test("the compressible mixture is refused wherever ions move", async () => {
  await expect(cell(mixture, { species: wet }).evolve({ until: 1e-9 })).rejects.toThrow(
    /equilibrium only/,
  );
  const boundaries = { left: { type: "reservoir" }, right: { type: "reservoir", potential: 0.1 } };
  expect(() => cell(mixture, { species: wet, boundaries })).toThrow(/equilibrium only/);
});
