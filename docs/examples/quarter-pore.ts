// Current and flow through a charged pore in a dielectric membrane, in three dimensions. It needs gmsh.
import { readGmsh } from "weakform";
import { newtonian } from "weakform/flow";
import { electrolyte } from "weakform/pnp";

const pore = electrolyte({
  mesh: await readGmsh("meshes/quarter-pore.geo", { scale: 1e-9 }),
  temperature: 298.15,
  relativePermittivity: { water: 78.5, membrane: 7 },
  // The ions and the fluid stay in the water. The field also enters the membrane.
  regions: "water",
  species: {
    K: { valence: 1, diffusivity: 1.96e-9, bulk: 1 },
    Cl: { valence: -1, diffusivity: 2.03e-9, bulk: 1 },
  },
  // An uncharged wall is a mirror for the ions and the field, and slip makes it one for the flow.
  boundaries: {
    cis: { type: "reservoir" },
    trans: { type: "reservoir", potential: 0.1 },
    pore: { type: "wall", surfaceCharge: -0.01 },
  },
  flow: {
    fluid: newtonian({ viscosity: 0.89e-3, density: 0 }),
    boundaries: { cis: { type: "open" }, trans: { type: "open" }, mirrors: { type: "slip" } },
  },
});
const state = await pore.steady({ output: "out/quarter-pore.vtu" });

const current = state.current("cis");
console.log(`The whole pore passes ${(4e12 * current).toFixed(2)} pA`);
console.log(`and ${(4e18 * state.flowRate("cis")).toFixed(3)} µm³ of water per second.`);
console.log(
  `Potassium carries ${((100 * state.current("cis", "K")) / current).toFixed(0)} % of the current.`,
);
