// Electro-osmosis in a charged slit, with an activity and a fluid that are defined here. SI units.
import { rectangle } from "weakform";
import { type Fluid, newtonian } from "weakform/flow";
import { type Activity, electrolyte } from "weakform/pnp";

/** Ions that repel each other by a second virial coefficient, in m³/mol. */
function virial(coefficient: number): Activity {
  return {
    name: "virial",
    isConvex: true,
    energy: ({ K, Cl }) => K.plus(Cl).pow(2).times(coefficient),
  };
}

/** Carreau's fluid, which thins above a shear rate of 1 / `time`. */
function carreau(restViscosity: number, time: number, index: number): Fluid {
  return {
    density: 1000,
    viscosity(shearRate) {
      const thinning = shearRate.times(time).pow(2).plus(1);
      return thinning.pow((index - 1) / 2).times(restViscosity);
    },
  };
}

const [length, halfWidth, surfaceCharge, field] = [10e-9, 20e-9, -0.02, 1e5];

/** The speed in the middle of the slit, whose lower half is left out by symmetry. */
async function speedOf(fluid: Fluid, activity?: Activity): Promise<number> {
  const state = await electrolyte({
    mesh: rectangle({
      size: [length, halfWidth],
      cells: [3, 24],
      grading: [1, 0.02],
      periodic: ["x"],
    }),
    temperature: 298.15,
    relativePermittivity: 78.5,
    species: {
      K: { valence: 1, diffusivity: 1.96e-9, bulk: 10 },
      Cl: { valence: -1, diffusivity: 2.03e-9, bulk: 10 },
    },
    activity,
    appliedField: [field, 0],
    boundaries: {
      top: { type: "wall", surfaceCharge },
      bottom: { type: "reservoir", potential: 0 },
    },
    flow: { fluid, boundaries: { bottom: { type: "slip" } } },
  }).steady();
  return state.velocity.at([0, 0])[0];
}

const thick = newtonian({ viscosity: 0.01, density: 1000 });
const plain = await speedOf(thick);
const crowded = await speedOf(thick, virial(1e-3));
const thinned = await speedOf(carreau(0.01, 1e-4, 0.6), virial(1e-3));

console.log(`Ideal ions, Newtonian fluid:      ${(1e3 * plain).toFixed(4)} mm/s`);
console.log(`Repelling ions, Newtonian fluid:  ${(1e3 * crowded).toFixed(4)} mm/s`);
console.log(`Repelling ions, thinning fluid:   ${(1e3 * thinned).toFixed(4)} mm/s`);

// Repulsion moves the charge away from the wall, and thinning eases the shear there.
if (!(0 < plain && plain < crowded && crowded < thinned))
  throw new Error("Each of the two models should speed up the flow.");
