import { scalar, x } from "@weakform/assembly";
import { expect, test } from "vitest";
import { growthFor } from "./secant.ts";

test.each([1e-6, 0.01, 0.5])(
  "the growth inverts the secant formula at a barrier of %f",
  (barrier) => {
    for (const growth of [-800, -12, -0.11, -0.09, 0.001, 0.09, 0.11, 3, 40]) {
      // (c ln c − a ln a) / (c − a) − 1 + barrier · ln(c / a), with a = 1.
      const excess = (Math.exp(growth) * growth) / Math.expm1(growth) - 1 + barrier * growth;
      const found = growthFor(x, scalar(barrier)).at([excess]);
      // Round-off in the excess is divided by the slope, which is at least the barrier.
      expect(Math.abs(found - growth)).toBeLessThan(1e-13 / barrier);
    }
  },
);
