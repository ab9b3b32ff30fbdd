import { parameter } from "@weakform/assembly";
import { arc, line, triangulate } from "@weakform/mesh";
import { expect, test } from "vitest";
import { electrolyte } from "../electrolyte.ts";
import { brine, creeping } from "../testing/dimensionless.ts";
import { relativeError } from "../testing/water.ts";

test("a weakly charged sphere is free of force at Henry's speed", async () => {
  const [far, charge] = [30, 0.01];
  const mesh = triangulate({
    outline: {
      sphere: arc([0, 0], [0, -1], [0, 1]),
      bath: arc([0, 0], [0, -far], [0, far]),
      axis: [line([0, 1], [0, far]), line([0, -far], [0, -1])],
    },
    size: (point) => 0.3 * Math.hypot(point[0], point[1]),
    order: 2,
    axisymmetric: true,
  });
  const [field, speed] = [parameter(0), parameter(0)];
  const problem = electrolyte({
    mesh,
    ...brine(2),
    appliedField: [0, field],
    boundaries: { bath: { type: "reservoir" }, sphere: { type: "wall", surfaceCharge: charge } },
    flow: { fluid: creeping, boundaries: { bath: { type: "velocity", value: [0, speed] } } },
  });
  const [pulled] = await problem.sweep(field, [0.01]);
  const [dragged] = await problem.sweep(speed, [0.01]);
  // With κa = 1, ζ = σ / (2ε), and Henry's function (1931) is 1.0267 times Hückel's ⅔.
  const mobility = ((2 / 3) * 1.0267 * (charge / 2)) / creeping.viscosity;
  const found = pulled.totalForce("sphere")[1] / dragged.totalForce("sphere")[1];
  // The bath's distance and the cells' size each leave a few parts in a thousand.
  expect(relativeError(found, mobility)).toBeLessThan(1e-2);
});
