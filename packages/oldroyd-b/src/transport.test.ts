import { atTime, exp, identity, l2Norm, max, sin, tensor, time, x } from "@weakform/assembly";
import { flow } from "@weakform/flow";
import { rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import { oldroydB } from "./index.ts";
import { SCHEMES } from "./testing/schemes.ts";

// A plug flow of speed 1 carries in a growing stretch, which relaxes on its way. The pressure
// balances the stress, so this solves the coupled equations. Without transport the error is 1.
const stretch = sin(max(time.minus(x), 0))
  .pow(2)
  .times(exp(x.neg()));
const excess = tensor([
  [stretch, 0],
  [0, stretch.times(-0.25)],
]);

async function transportError({ options }, cells) {
  const mesh = rectangle({ size: [1, 2 / cells], cells: [cells, 2] });
  const { state } = await flow({
    mesh,
    fluid: oldroydB({
      solventViscosity: 0.5,
      polymerViscosity: 0.5,
      relaxationTime: 1,
      density: 1,
    }),
    boundaries: {
      left: { type: "velocity", value: [1, 0], conformation: excess.plus(identity) },
      right: { type: "open" },
      "*": { type: "slip" },
    },
    ...options(mesh),
  }).evolve({ until: 1.5, step: 0.5 / cells, initial: { velocity: [1, 0] } });
  const exact = atTime(excess, 1.5);
  return l2Norm(state.conformation.minus(identity).minus(exact)) / l2Norm(exact, { mesh });
}

// The stretch changes by its own size over half the length: h / 0.5 at first order, with h = 1/10.
const TOLERANCE = { 1: 0.2, 2: 0.02 };

test.each(SCHEMES)("$name carries stress downstream, and converges", async (scheme) => {
  const [coarse, fine] = [await transportError(scheme, 5), await transportError(scheme, 10)];
  expect(fine).toBeLessThan(TOLERANCE[scheme.order]);
  // These meshes are too coarse for the last third of an order.
  expect(Math.log2(coarse / fine)).toBeGreaterThan(scheme.order - 0.35);
});
