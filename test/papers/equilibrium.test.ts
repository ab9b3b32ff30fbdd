import { expect, test } from "vitest";
import {
  CLOSED_CELLS,
  manufacturedErrors,
  PRINTED_ERRORS,
  sixValues,
} from "./ankur-jiwari-singh.ts";
import { inBall, largeSphere, peakOf, threeCounterions } from "./zhou-wang-li.ts";

function expectWithin(values, references, tolerance) {
  for (const [k, reference] of references.entries()) {
    expect(Math.abs(values[k] / reference - 1), `entry ${k}`).toBeLessThan(tolerance);
  }
}

test("the mixture's full system has the errors that Ankur, Jiwari and Singh print", () => {
  expectWithin(manufacturedErrors(8), PRINTED_ERRORS[8], 0.01);
});

test.each(["full", "reduced"])(
  "the %s system keeps mean fractions in a closed cell",
  async (system) => {
    const [stiffness, voltage, references] = CLOSED_CELLS[1];
    expectWithin(await sixValues(stiffness, voltage, { system }), references, 0.002);
  },
);

test("unequal sizes give the contact value and potential of Zhou, Wang and Li's second example", async () => {
  const ball = await inBall(largeSphere(60), [8, 10, 2]);
  expectWithin([ball.molarity(0, 0), ball.drop], [1.6465, 13.319], 0.002);
});

test("counter-ions form layers where the solvent's share is lost to round-off", async () => {
  const ball = await inBall(threeCounterions, [5, 5, 5, 5]);
  expectWithin(
    [0, 1, 2].map((ion) => peakOf(ball, ion).molarity),
    [13.28, 12.97, 9.15],
    0.02,
  );
});
