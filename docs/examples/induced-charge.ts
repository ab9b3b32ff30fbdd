// Induced-charge electro-osmosis over a floating metal strip, with solvated ions and with point ions,
// by finite volumes and a pressure-robust flow (Fuhrmann, Guhlke, Merdon, Linke and Müller, 2022).
import { line, triangulate, writeCsv } from "weakform";
import { newtonian } from "weakform/flow";
import { type Activity, electrolyte, scharfetterGummel, solvation } from "weakform/pnp";

const nm = 1e-9;
const [end, edge, top] = [10 * nm, 2.5 * nm, 5 * nm];

const mesh = triangulate({
  outline: {
    strip: line([-edge, 0], [edge, 0]),
    walls: [line([-end, 0], [-edge, 0]), line([edge, 0], [end, 0]), line([-end, top], [end, top])],
    left: line([-end, 0], [-end, top]),
    right: line([end, 0], [end, top]),
  },
  // The double layer lies on the strip, and the field is singular at its edges.
  size: ([x, y]) => 0.04 * nm + 0.2 * Math.hypot(Math.max(Math.abs(x) - edge, 0), y),
});

function channel(activity?: Activity) {
  return electrolyte({
    mesh,
    temperature: 298.15,
    relativePermittivity: 78.49,
    species: {
      cation: { valence: 1, diffusivity: 2e-9, bulk: 1000 },
      anion: { valence: -1, diffusivity: 2e-9, bulk: 1000 },
    },
    boundaries: {
      left: { type: "reservoir", potential: 0.25 },
      right: { type: "reservoir", potential: -0.25 },
      strip: { type: "floating" },
    },
    activity,
    flow: {
      fluid: newtonian({ viscosity: 8.9e-4, density: 0 }),
      boundaries: { left: { type: "open" }, right: { type: "open" } },
    },
    scheme: scharfetterGummel(),
  });
}

const shells = solvation({ solventConcentration: 55_400, solvationNumbers: 15 });
const solvated = await channel(shells).steady({ output: "out/induced-charge.vtu" });
const bare = await channel().steady();

const places = Array.from({ length: 161 }, (_, k) => (k / 80 - 1) * end);
await writeCsv("out/induced-charge.csv", {
  "x (m)": places,
  "solvated (m/s)": places.map((x) => solvated.velocity.at([x, 2 * nm])[1]),
  "point ions (m/s)": places.map((x) => bare.velocity.at([x, 2 * nm])[1]),
});
for (const [name, state] of Object.entries({ "Solvated ions": solvated, "Point ions": bare })) {
  const [, rise] = state.velocity.at([0, 2 * nm]);
  console.log(`${name}: the fluid rises at ${rise.toPrecision(3)} m/s, 2 nm above the strip.`);
}
console.log("Open out/induced-charge.vtu in ParaView for the vortices and the induced charge.");
