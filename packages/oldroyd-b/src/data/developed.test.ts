import { parameter, samplerOf, vector, y } from "@weakform/assembly";
import { rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import { modesOf } from "../fluids/polymer.ts";
import { feneCR, feneP, giesekus, oldroydB, phanThienTanner } from "../index.ts";
import { SOLUTION } from "../testing/channel.ts";
import { developedConformation } from "./developed.ts";

const mesh = rectangle({ size: [1, 1], cells: [1, 1] });

/** Each law's steady shear, as the Weissenberg number that belongs to the entries of C. */
const LAWS = [
  ["Oldroyd-B", oldroydB(SOLUTION), (xx) => Math.sqrt((xx - 1) / 2)],
  [
    "FENE-P",
    feneP({ ...SOLUTION, extensibility: 60 }),
    (_, __, yy) => Math.sqrt((60 - 62 * yy) / (2 * yy ** 3)),
  ],
  [
    "FENE-CR",
    feneCR({ ...SOLUTION, extensibility: 10 }),
    (_, xy) => xy / (1 - (2 + 2 * xy ** 2) / 10),
  ],
  ["Giesekus", giesekus({ ...SOLUTION, mobility: 0.5 }), (_, xy) => xy / (1 - xy ** 2)],
  [
    "linear PTT",
    phanThienTanner({ ...SOLUTION, epsilon: 0.02 }),
    (_, xy) => xy * (1 + 0.04 * xy ** 2),
  ],
  [
    "exponential PTT",
    phanThienTanner({ ...SOLUTION, epsilon: 0.25, form: "exponential" }),
    (_, xy) => xy * Math.exp(0.5 * xy ** 2),
  ],
];

test.each(LAWS)(
  "the developed state of %s holds from slow to very fast shear",
  (_, fluid, rateOf) => {
    const rate = parameter(0);
    const [mode] = modesOf({ mesh, fluid }, "The test");
    const developed = developedConformation(mode, mesh, vector(y.times(rate), 0));
    const entries = samplerOf(developed, mesh, Float64Array.of(0.3, 0.3), Int32Array.of(0));
    for (const value of [0.01, 0.7, 30, 2000]) {
      rate.value = -value;
      const [xx, xy, , , yy] = entries();
      expect(xy).toBeLessThan(0);
      expect(rateOf(xx, -xy, yy) / value).toBeCloseTo(1, 6);
    }
  },
);
