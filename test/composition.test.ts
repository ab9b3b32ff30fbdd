// Each activity with each electrostatics, with and without flow, against what theory fixes for all.
import { describe, expect, test } from "vitest";
import { integrate, partial, rectangle, sin, x } from "weakform";
import { newtonian } from "weakform/flow";
import { fourthOrder } from "weakform/modified-poisson";
import {
  bornEnergy,
  electrolyte,
  excludedVolume,
  latticeGas,
  lennardJones,
  solvation,
} from "weakform/pnp";

const [WIDTH, SURFACE_CHARGE, FIELD, VISCOSITY] = [2, -1.5, 0.2, 3];
const species = {
  cation: { valence: 2, diffusivity: 1, bulk: 0.5 },
  anion: { valence: -1, diffusivity: 2, bulk: 1 },
};
const permittivityAt = (place) => 1 + place / 4;
const permittivity = x.over(4).plus(1);

/** Each with the cation's excess chemical potential, from its paper, for concentrations p and n. */
const ACTIVITIES = [
  ["an ideal solution", undefined, () => 0],
  ["excluded volume", excludedVolume({ volumes: { cation: 0.4, anion: 0.1 } }), (p) => 0.4 * p],
  ["a lattice gas", latticeGas({ siteSize: 0.6 }), (p, n) => -Math.log(1 - 0.216 * (p + n))],
  [
    "a lattice gas of unequal sizes",
    latticeGas({ siteSize: 0.5, sizes: { cation: 0.6, anion: 0.5 } }),
    (p, n) => (-0.216 / 0.125) * Math.log(1 - 0.216 * p - 0.125 * n),
  ],
  [
    "solvation in mole fractions",
    solvation({ solventConcentration: 20, solvationNumbers: 3 }),
    (p, n) => 3 * Math.log(20 - 3 * (p + n)) - 4 * Math.log(20 - 4 * (p + n)),
  ],
  [
    "solvation by the solvent ratio",
    solvation({ solventConcentration: 20, solvationNumbers: 3, closure: "solventRatio" }),
    (p, n) => -Math.log(20 - 4 * (p + n)),
  ],
  [
    "Lennard-Jones repulsion",
    lennardJones({ interactions: { cation: { cation: 0.4, anion: 0.1 }, anion: { anion: 0.2 } } }),
    (p, n) => 0.4 * p + 0.1 * n,
  ],
  [
    "Born's energy",
    bornEnergy({ radii: 0.2 }),
    (_p, _n, place) => 4 / (8 * Math.PI * 0.2 * permittivityAt(place)),
  ],
];

const ELECTROSTATICS = [
  ["Poisson's equation", undefined, 0],
  [
    "the fourth-order equation",
    fourthOrder({ correlationLength: 0.5, extraConditions: { "*": { laplacian: 0 } } }),
    0.5,
  ],
];

const FLOWS = [
  ["at rest", undefined],
  [
    "flowing",
    {
      fluid: newtonian({ viscosity: VISCOSITY, density: 1 }),
      boundaries: { right: { type: "slip" } },
    },
  ],
];

// A field along a charged wall leaves the layer across it at equilibrium, up to the error of ten cells.
const mesh = rectangle({ size: [WIDTH, 1], cells: [10, 2], grading: [3, 1], periodic: ["y"] });
const total = (density) => integrate(density.dx(), { mesh });
const expectEqual = (law, found, wanted) =>
  expect(Math.abs(found / wanted - 1), law).toBeLessThan(1e-3);

describe.each(ACTIVITIES)("%s", (_, activity, excess) => {
  describe.each(ELECTROSTATICS)("with %s", (_, electrostatics, length) => {
    test.each(FLOWS)("%s", async (_, flow) => {
      const state = await electrolyte({
        mesh,
        units: "dimensionless",
        permittivity,
        species,
        activity,
        electrostatics,
        flow,
        appliedField: [0, FIELD],
        boundaries: {
          left: { type: "wall", surfaceCharge: SURFACE_CHARGE },
          right: { type: "reservoir" },
        },
      }).steady();
      const { cation, anion } = state.concentration;
      const [p, n, potential] = [cation, anion, state.potential].map((field) => field.at([0, 0.5]));
      const level = Math.log(p / 0.5) + excess(p, n, 0) - excess(0.5, 1, WIDTH);
      expectEqual("a uniform electrochemical potential", level, -2 * potential);

      // ∇·D = ρ times a sine, integrated by parts until only the slope of φ is left.
      const charge = cation.times(2).minus(anion);
      const slope = partial(state.potential, 0);
      const wave = sin(x.times(Math.PI / WIDTH));
      const weight = partial(wave, 0)
        .times(permittivity)
        .plus(partial(wave.times(permittivity), 0).times(((Math.PI * length) / WIDTH) ** 2));
      expectEqual("Gauss's law", total(charge.times(wave)), total(slope.times(weight)));

      const conducted = FIELD * total(cation.times(4).plus(anion.times(2)));
      const carried = flow ? total(charge.times(state.velocity.component(1))) : 0;
      expectEqual("the current", state.current("top"), conducted + carried);
      if (!flow) return;
      const slip = total(slope.times(permittivity)) - WIDTH * state.charge("right");
      const speed = state.velocity.at([WIDTH, 0.5])[1];
      expectEqual("Smoluchowski's slip", speed, (slip * FIELD) / VISCOSITY);
    });
  });
});
