import { y } from "@weakform/assembly";
import { circle, interval, line, triangulate } from "@weakform/mesh";
import { expect, test } from "vitest";
import { electrolyte } from "../electrolyte.ts";
import { mixedRaviartThomas } from "../schemes/mixed/index.ts";
import { brine, creeping, postInSquare } from "../testing/dimensionless.ts";
import { relativeError } from "../testing/water.ts";

/** Too few ions to screen anything. */
const trace = { trace: { valence: 0, diffusivity: 1, bulk: 1 } };

test.each([
  [undefined, 1e-6],
  [mixedRaviartThomas(), 1e-2],
])("charged plates repel with the osmotic pressure between them: %#", async (scheme, tolerance) => {
  // Counter-ions alone have c = 2 / cos² x, so 2 in the middle, and on average 2 tan 1.
  const wall = { type: "wall", surfaceCharge: -2 * Math.tan(1) };
  const state = await electrolyte({
    mesh: interval({ origin: -1, length: 2, cells: 80 }),
    units: "dimensionless",
    permittivity: 1,
    species: { ion: { valence: 1, diffusivity: 1, bulk: 2 * Math.tan(1) } },
    boundaries: { left: wall, right: wall },
    scheme,
  }).steady();
  expect(relativeError(state.totalForce("right")[0], 2 - 2 * Math.tan(1))).toBeLessThan(tolerance);
});

test("the core of an eccentric capacitor is pulled as the capacitance grows", async () => {
  const capacitance = (offset) => (2 * Math.PI) / Math.acosh((1 + 9 - offset ** 2) / 6);
  const outline = { shell: circle([0, 0], 3) };
  const state = await electrolyte({
    mesh: triangulate({ outline, holes: [{ core: circle([1, 0], 1) }], size: 0.4, order: 2 }),
    units: "dimensionless",
    permittivity: 1,
    species: trace,
    boundaries: {
      shell: { type: "electrode", potential: 0 },
      core: { type: "electrode", potential: 2 },
    },
  }).steady();
  const pull = (2 * (capacitance(1 + 1e-5) - capacitance(1 - 1e-5))) / 2e-5;
  expect(relativeError(state.totalForce("core")[0], pull)).toBeLessThan(3e-4);
  expect(relativeError(state.totalForce("shell")[0], -pull)).toBeLessThan(3e-4);
});

test("a plate feels only the field beside it, whatever the permittivity further off", async () => {
  const mesh = triangulate({
    outline: {
      bottom: line([0, 0], [1, 0]),
      top: line([0, 1], [1, 1]),
      sides: [line([0, 0], [0, 1]), line([1, 0], [1, 1])],
    },
    interfaces: { surface: line([0, 0.5], [1, 0.5]) },
    regions: { lower: [0.5, 0.2], upper: [0.5, 0.8] },
    size: 0.15,
  });
  const state = await electrolyte({
    mesh,
    units: "dimensionless",
    permittivity: { lower: y.plus(2), upper: 5 },
    species: trace,
    boundaries: {
      bottom: { type: "wall", surfaceCharge: 3 },
      top: { type: "electrode", potential: 0 },
    },
  }).steady();
  // The stress on the interface is sampled, with a relative error of the order of h² / 12.
  expect(relativeError(state.totalForce("bottom")[1], 3 ** 2 / (2 * 2))).toBeLessThan(1e-3);
});

test("with a flow, the forces on all boundaries balance the body force", async () => {
  const mesh = postInSquare(0.2);
  const state = await electrolyte({
    mesh,
    ...brine(0.2),
    appliedField: [1, 0],
    boundaries: {
      post: { type: "wall", surfaceCharge: 0.5 },
      ...Object.fromEntries(["left", "right"].map((side) => [side, { type: "reservoir" }])),
    },
    flow: {
      fluid: creeping,
      bodyForce: [0.3, 0],
      boundaries: { left: { type: "open" }, right: { type: "open" } },
    },
  }).steady();
  const [post] = state.totalForce("post");
  const [rest] = state.totalForce(["left", "right", "bottom", "top"]);
  expect(Math.abs(post)).toBeGreaterThan(0.1);
  expect(relativeError(post + rest, 0.3 * mesh.measure())).toBeLessThan(1e-3);
});
