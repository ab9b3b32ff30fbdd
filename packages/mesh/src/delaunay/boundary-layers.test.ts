import fc from "fast-check";
import { expect, test } from "vitest";
import { rectangle, unitSquare } from "../generate/index.ts";
import { checkMesh, curvedBy, jittered } from "../testing/index.ts";
import { voronoi } from "../voronoi/index.ts";
import { boundaryLayers, circle, triangulate } from "./index.ts";
import { frame, polygon, randomStar, triangles } from "./testing/domains.ts";

function expectSameMeasures(layered, mesh, keys) {
  checkMesh(layered);
  for (const key of [undefined, "*", ...keys]) {
    expect(layered.measure(key)).toBeCloseTo(mesh.measure(key), 10);
  }
}

test("layers on a straight wall grow geometrically, and have no negative face", () => {
  const mesh = rectangle({ size: [1, 1], cells: [4, 4], periodic: ["x"] });
  const layered = boundaryLayers(mesh, { walls: "bottom", firstThickness: 1e-4, growth: 2 });
  const heights = new Set(
    triangles(layered).flatMap((corners) => corners.map(([, y]) => Math.round(y * 1e4))),
  );
  expect([...heights].sort((a, b) => a - b).slice(0, 9)).toEqual([
    0, 1, 3, 7, 15, 31, 63, 127, 255,
  ]);
  expect(voronoi(layered).negativeFaces).toHaveLength(0);
  expectSameMeasures(layered, mesh, ["left", "bottom"]);
});

test("the first layer on a curved wall follows the true curve", () => {
  const mesh = triangulate({
    outline: frame(2, 1),
    holes: [{ post: circle([1, 0.5], 0.2) }],
    size: 0.2,
    order: 2,
  });
  // The thickness is a twentieth of the gap between an edge's chord and its arc.
  const layered = boundaryLayers(mesh, { walls: "post", firstThickness: 1e-4 });
  const { nodes } = layered.curved;
  for (const edge of layered.select("post", 1)) {
    const cell = Math.floor(layered.topology.facetSides[2 * edge] / 3);
    const gaps = [0, 2, 4, 6, 8, 10].map(
      (k) => Math.hypot(nodes[12 * cell + k] - 1, nodes[12 * cell + k + 1] - 0.5) - 0.2,
    );
    expect(Math.min(...gaps)).toBeGreaterThan(-1e-12);
    expect(Math.max(...gaps) / 1e-4).toBeCloseTo(1, 1);
  }
  expectSameMeasures(layered, mesh, ["post"]);
});

test("random walls, which turn, end and part regions, keep every group", () => {
  const property = fc.property(fc.nat(1e6), fc.constantFrom(1, 2, 3), (seed, order) => {
    const sides = polygon(...randomStar(seed, [0, 0], 1));
    const mesh = triangulate({
      outline: { wall: sides.slice(2), open: sides.slice(0, 2) },
      regions: {
        core: { rim: seed % 2 ? circle([0, 0], 0.2) : polygon(...randomStar(seed, [0, 0], 0.25)) },
      },
      size: 0.3,
      order,
    });
    const layered = boundaryLayers(mesh, {
      walls: ["wall", "rim"],
      firstThickness: 1e-3,
      growth: 2,
    });
    expectSameMeasures(layered, mesh, ["wall", "open", "rim", "core"]);
    expect(layered.cellCount).toBeGreaterThan(mesh.cellCount + 4 * mesh.select("wall", 1).length);
  });
  fc.assert(property, { seed: 1, numRuns: 6 });
});

test("cells that are curved throughout, and thinner than their bulge, take layers", () => {
  for (let seed = 0; seed < 10; seed++) {
    const flat = jittered(rectangle({ size: [1, 0.05], cells: [6, 5] }), seed);
    const mesh = curvedBy(flat, 2, ([x, y]) => [x, y + 0.01 * Math.sin(2 * Math.PI * x)]);
    expectSameMeasures(boundaryLayers(mesh, { walls: "bottom", firstThickness: 1e-3 }), mesh, [
      "left",
    ]);
  }
});

test.each([
  [{ walls: "botom" }, /Did you mean "bottom"/],
  [{ walls: undefined }, /needs walls/],
  [{ firstThickness: 0 }, /positive/],
  [{ firstThickness: 1e-20 }, /too thin/],
  [{ growth: 0.5 }, /at least 1/],
  [{ firstThickness: 1e-10, growth: 1 }, /would have/],
])("bad options %o are refused", (change, message) => {
  expect(() =>
    boundaryLayers(unitSquare(2), { walls: "top", firstThickness: 0.01, ...change }),
  ).toThrow(message);
});
