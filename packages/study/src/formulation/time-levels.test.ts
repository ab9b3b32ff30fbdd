import { atTime, discontinuous, exp, space, time } from "@weakform/assembly";
import { interval } from "@weakform/mesh";
import { expect, test } from "vitest";
import { differenceWeights, TimeLevels } from "../index.ts";

/** Takes two steps of BDF2 to the times 1.5 and 3, with u = ln t, and gives the rate after each. */
function ratesOf(quantityOf, initial) {
  const single = space(interval({ length: 1, cells: 1 }), { u: discontinuous(0) });
  const [levels, unknown] = [new TimeLevels(single), single.fields()];
  const { values } = unknown.u;
  const rate = levels.rate(unknown, quantityOf(unknown.u), initial);
  levels.start(values, 1);
  return [
    [1.5, 0.5],
    [3, 1.5, 0.5],
  ].map(([moment, step, previous]) => {
    values[0] = Math.log(moment);
    levels.weights = differenceWeights("bdf2", step, previous);
    const found = atTime(rate, moment).at([0.5]);
    levels.push(values, moment);
    return found;
  });
}

test("the rate of a function of fields and time is exact for a parabola, after a first-order step", () => {
  expect(ratesOf((u) => exp(u).times(time))).toEqual([
    expect.closeTo(2.5, 12),
    expect.closeTo(6, 12),
  ]);
});

test("a given initial value stands for the start for as long as the formula reaches back to it", () => {
  // The parabola through (1, 0), (1.5, 1.5) and (3, 3) has the slope −1/2 at its end.
  expect(ratesOf(exp, 0)).toEqual([expect.closeTo(3, 12), expect.closeTo(-0.5, 12)]);
});
