import { expect, test } from "vitest";
import { observe, studies } from "../testing/orders.ts";

const all = /./;
const lagrange = /^lagrange/;
/** The other spaces are too slow on tetrahedra, and are left to `npm run verify element-orders`. */
const light = /^(lagrange\(2|discontinuous\(1|raviartThomas\(1|brezzi|crouzeixRaviart\()/;

const cases = [
  { names: lagrange, dimension: 1, divisions: 6, cellOrder: 1 },
  { names: lagrange, dimension: 2, divisions: 4, cellOrder: 1 },
  { names: all, dimension: 2, divisions: 6, cellOrder: 3 },
  { names: lagrange, dimension: 3, divisions: 2, cellOrder: 1 },
  { names: light, dimension: 3, divisions: 2, cellOrder: 2 },
].flatMap(({ names, ...mesh }) =>
  studies.filter(({ name }) => names.test(name)).map((study) => ({ study, ...mesh })),
);

test.each(cases)(
  "$study.name converges at its order in dimension $dimension, on cells of order $cellOrder",
  ({ study, dimension, divisions, cellOrder }) => {
    for (const { norm, order, interval } of observe(study, dimension, divisions, cellOrder)) {
      expect(order, norm).toBeGreaterThan(interval[0]);
      expect(order, norm).toBeLessThan(interval[1]);
    }
  },
);
