import { expect, test } from "vitest";
import { rectangle, scalar, tensor } from "weakform";
import { modesOf } from "../../packages/oldroyd-b/src/fluids/polymer.ts";
import { hyperbolicTangent } from "../../packages/oldroyd-b/src/transformed/transformations.ts";
import { TransformedMode } from "../../packages/oldroyd-b/src/transformed/transformed-mode.ts";
import { hookeanWall, paperFluid } from "./jafari-chitsaz-nouri-phillips.ts";

const mesh = rectangle({ size: [1, 1], cells: [1, 1] });
const [mode] = modesOf({ mesh, fluid: paperFluid(2) }, "The test");
const part = new TransformedMode(mode, hyperbolicTangent(scalar(60)));

function expectEntries(found, wanted, tolerance) {
  const [[xx, xy], [, yy]] = found.at([0.5, 0.5]);
  for (const [k, entry] of [xx, xy, yy].entries())
    expect(Math.abs(entry - wanted[k])).toBeLessThan(tolerance);
}

test("the tanh unknown and its rate at one point are those of an independent calculation", () => {
  const unknown = part.transformation.unknown(
    tensor([
      [5, 1.5],
      [1.5, 1],
    ]),
  );
  const rate = part
    .drive(
      unknown,
      tensor([
        [0.3, 1],
        [-0.2, -0.3],
      ]),
    )
    .over(2);
  expectEntries(unknown, [-1.27100985, 0.37285063, -2.2652782], 1e-7);
  expectEntries(rate, [0.54155305, -0.26973923, -0.52882536], 1e-7);
});

test("the state of rest stays at rest", () => {
  const unknown = part.transformation.unknown(mode.rest);
  expectEntries(unknown, [-2.055437, 0, -2.055437], 1e-6);
  expectEntries(part.drive(unknown, mode.rest.times(0)), [0, 0, 0], 1e-12);
});

test("Oldroyd-B channel flow has C_xx = 3 and C_xy = 1 at the wall, within 0.5 %", async () => {
  const [[xx, xy]] = await hookeanWall(16);
  expect(Math.abs(xx / 3 - 1)).toBeLessThan(0.005);
  expect(Math.abs(xy - 1)).toBeLessThan(0.005);
});
