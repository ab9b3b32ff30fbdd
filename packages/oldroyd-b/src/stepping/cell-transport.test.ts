import {
  discontinuous,
  identity,
  integrate,
  interpolateInto,
  space,
  symmetricTensorOf,
  vector,
  x,
} from "@weakform/assembly";
import { defineFlow } from "@weakform/flow";
import { box, rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import { oldroydB } from "../index.ts";
import { SOLUTION } from "../testing/channel.ts";
import { CellTransport } from "./cell-transport.ts";
import { Stage } from "./stage.ts";

/** Carries 1 from the cells with x < 1/4 at a uniform velocity, and gives the result. */
function carried(mesh, velocity, step, degree = 0) {
  const stage = new Stage(defineFlow({ mesh, fluid: oldroydB(SOLUTION) }));
  const element = symmetricTensorOf(discontinuous(0));
  const band = stage.field(element);
  interpolateInto(band.values, space(mesh, element), identity.times(x));
  band.values.set(band.values.map((centre) => Number(centre > 0 && centre < 0.25)));
  const transport = new CellTransport(stage, vector(...velocity));
  const result = transport.carry(band, [], degree);
  stage.step.value = step;
  transport.trace();
  return result;
}

const SQUARE = rectangle({ size: [1, 1], cells: [4, 3], periodic: ["x", "y"] });
const CUBE = box({ size: [1, 1, 1], cells: [4, 3, 3], periodic: ["x", "y", "z"] });

test.each([
  ["triangles", SQUARE, [1, 0.37]],
  ["tetrahedra", CUBE, [1, 0.37, -0.21]],
])("a band moves through periodic %s at any step", (_, mesh, velocity) => {
  const beyond = (field) => {
    const next = mesh.select("*", mesh.dimension).filter((cell) => {
      const vertices = [...mesh.topology.verticesOf(mesh.dimension, cell)];
      return vertices.every((vertex) => mesh.coordinates[vertex * mesh.dimension] >= 0.25);
    });
    return integrate(field.component(0, 0).dx(next));
  };
  // In a short step the flux is that of upwinding, and no quadrature point would have left its cell.
  expect(beyond(carried(mesh, velocity, 1e-6)) / 1e-6).toBeCloseTo(1, 4);
  // A long step across the period moves the band by whole columns, so it arrives unblurred.
  const moved = carried(mesh, velocity, 1.5).component(0, 0);
  expect(integrate(moved.dx())).toBeCloseTo(0.25, 10);
  expect(integrate(moved.times(x).dx())).toBeCloseTo(0.25 * 0.625, 10);
});

test("a linear projection keeps the centre of a band that has moved by part of a cell", () => {
  const moved = carried(SQUARE, [1, 0], 1e-3, 1).component(0, 0);
  expect(integrate(moved.times(x).dx()) / 0.25).toBeCloseTo(0.125 + 1e-3, 10);
});
