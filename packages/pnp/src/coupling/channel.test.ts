import { grad, lagrange, parameter, quadraticBubble, tensor, y } from "@weakform/assembly";
import { box, rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import { electrolyte } from "../electrolyte.ts";
import { brine, creeping } from "../testing/dimensionless.ts";
import { relativeError } from "../testing/water.ts";

// Counter-ions alone in the slit |y| < 1, at unit permittivity: c = 2 / cos² y and ψ = 2 ln cos y.
const SIGMA = -2 * Math.tan(1);
const AMOUNT = -2 * SIGMA;
const drop = (at) => 2 * Math.log(Math.cos(at) / Math.cos(1));

/** Simpson's rule across the slit. */
function across(f, intervals = 400) {
  let sum = f(-1) + f(1);
  for (let k = 1; k < intervals; k++) sum += (k % 2 ? 4 : 2) * f(-1 + (2 * k) / intervals);
  return (2 * sum) / (3 * intervals);
}

/** The flow rate per field, and by reciprocity the current per force. */
const COUPLING = across(drop) / creeping.viscosity;

const plane = rectangle({ size: [1, 2], origin: [0, -1], cells: [3, 24], periodic: ["x"] });

function slit(options) {
  const wall = { type: "wall", surfaceCharge: SIGMA };
  return electrolyte({
    mesh: plane,
    units: "dimensionless",
    permittivity: 1,
    species: { ion: { valence: 1, diffusivity: 1.5, bulk: AMOUNT / 2 } },
    boundaries: { bottom: wall, top: wall },
    ...options,
  });
}

test.each([
  ["Taylor-Hood elements", {}],
  ["pressure-robust elements", { elements: quadraticBubble(), pressureRobust: true }],
])("an applied field drives electro-osmosis in a periodic slit, with %s", async (_, choice) => {
  const state = await slit({ appliedField: [3, 0], flow: { fluid: creeping, ...choice } }).steady();
  const carried = across((at) => (2 * drop(at)) / Math.cos(at) ** 2) / creeping.viscosity;
  expect(relativeError(state.flowRate("right"), 3 * COUPLING)).toBeLessThan(1e-4);
  expect(relativeError(state.current("right"), 3 * (1.5 * AMOUNT + carried))).toBeLessThan(1e-3);
  expect(state.electricField.at([0.3, 0.4])[0]).toBeCloseTo(3, 2);
  // The fluid drags the wall one way, and the field pulls its charge as hard the other way.
  expect(relativeError(state.force("top")[0], -3 * SIGMA)).toBeLessThan(1e-4);
  expect(Math.abs(state.totalForce("top")[0] / (3 * SIGMA))).toBeLessThan(1e-4);
  const rise = state.pressure.at([0.5, 0.75]) - state.pressure.at([0.5, 0]);
  expect(relativeError(rise, 2 * Math.tan(0.75) ** 2)).toBeLessThan(5e-3);
});

test("a pressure drop drives a streaming current", async () => {
  const force = parameter(0);
  const problem = slit({ flow: { fluid: creeping, bodyForce: [force, 0] } });
  const [rest, driven] = await problem.sweep(force, [0, 2]);
  expect(Math.abs(rest.current("right"))).toBeLessThan(1e-10);
  expect(relativeError(driven.current("right"), 2 * COUPLING)).toBeLessThan(1e-4);
  expect(driven.current("left")).toBeCloseTo(-driven.current("right"), 3);
});

test("the slit in three dimensions has the same flow", async () => {
  const shape = { size: [1, 2, 0.5], origin: [0, -1, 0], cells: [3, 8, 1], periodic: ["x"] };
  const boundaries = { front: { type: "slip" }, back: { type: "slip" } };
  const flow = { fluid: creeping, boundaries };
  const state = await slit({ mesh: box(shape), appliedField: [1, 0, 0], flow }).steady();
  expect(relativeError(state.flowRate("right"), COUPLING / 2)).toBeLessThan(5e-3);
});

test("a fluid with a field of its own is coupled with no code for the pair", async () => {
  // A shear stress that relaxes to that of a viscosity of 1.5, so the flow ends four times slower.
  const shear = (fields) => fields.scalar("shear");
  const stress = (fields) =>
    tensor([
      [0, shear(fields)],
      [shear(fields), 0],
    ]);
  const residual = ({ unknown, test, rate }) => {
    const target = grad(unknown.vector("velocity").component(0)).component(1).times(1.5);
    return rate(shear(unknown)).plus(shear(unknown)).minus(target).times(shear(test)).dx();
  };
  const stressModel = () => ({
    formulation: { elements: { shear: lagrange(2) }, residual },
    stress,
    start: (initial) => ({ shear: initial.stress?.[0][1] ?? 0 }),
    outputs: (fields) => ({ stress: stress(fields) }),
    observe: () => [],
  });
  const fluid = { ...creeping, quantities: ["stress"], stressModel };
  const problem = slit({ appliedField: [1, 0], flow: { fluid } });
  expect(relativeError((await problem.steady()).flowRate("right"), COUPLING / 4)).toBeLessThan(
    1e-3,
  );
  const initial = {
    stress: [
      [0, y.neg()],
      [y.neg(), 0],
    ],
  };
  const { state } = await problem.evolve({ until: 1e-4, step: 1e-4, initial });
  expect(state.stress.at([0.5, 0.5])[0][1]).toBeCloseTo(-0.5, 2);
});

test("in a tube, an electrode's potential is the zeta potential", async () => {
  const shape = { size: [1, 1], cells: [20, 3], grading: [0.1, 1], periodic: ["y"] };
  const state = await electrolyte({
    mesh: rectangle({ ...shape, axisymmetric: true }),
    ...brine(0.02),
    appliedField: [0, 2],
    boundaries: { right: { type: "electrode", potential: 0.7 } },
    flow: { fluid: creeping },
  }).steady();
  expect(state.meanPotential("right")).toBeCloseTo(0.7, 12);
  // A closed tube keeps its ions, which are neutral, so all of it is at the wall's potential.
  expect(Math.abs(state.flowRate("top"))).toBeLessThan(1e-10);
  expect(relativeError(state.current("top"), 2 * 3 * Math.PI)).toBeLessThan(1e-10);
});
