import fc from "fast-check";
import { expect, test } from "vitest";
import { randomNumbers } from "../../testing/variants.ts";
import { elementType } from "../elements/element-types.ts";
import { collectWarnings, msh2, read } from "../testing/reading.ts";

const warnings = collectWarnings();
const HEXAHEDRON = elementType(5).shape;

/** The cube [0, 2]³ with shuffled node tags: hexahedra below, then prisms and pyramids. */
function mixedCube(seed) {
  const random = randomNumbers(seed);
  const grid = Array.from({ length: 27 }, (_, k) => [
    k % 3,
    Math.floor(k / 3) % 3,
    Math.floor(k / 9),
  ]);
  const nodes = [...grid, [1.5, 0.5, 1.5], [1.5, 1.5, 1.5]]
    .map((point) => ({ point, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ point }) => point);
  const tagAt = (point) => nodes.findIndex((node) => node.join() === point.join()) + 1;
  const elements = grid
    .filter((origin) => !origin.includes(2))
    .flatMap((origin) => {
      const corners = HEXAHEDRON.corners.map((c) => tagAt(c.map((value, i) => value + origin[i])));
      const pick = (places) => places.map((place) => corners[place]);
      if (origin[2] === 0)
        return [
          [5, 1, ...corners],
          [3, 9, ...pick([1, 2, 3, 0])],
        ];
      const centre = tagAt(origin.map((value) => value + 0.5));
      if (centre) return HEXAHEDRON.faces.map((face) => [7, 2, ...pick(face), centre]);
      // These two stand in one column along y, so their triangles meet each other or the outside.
      return [
        [0, 1, 5, 3, 2, 6],
        [0, 5, 4, 3, 6, 7],
      ].map((prism) => [6, 3, ...pick(prism)]);
    });
  return msh2(nodes, elements);
}

test("mixed solids split into a conforming mesh, however their nodes are numbered", async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const mesh = await read(mixedCube(seed));
    const measures = [1, 2, 3, 9, "*"].map((group) => mesh.measure(group));
    expect(measures).toEqual([4, 2, 2, 4, 24].map((measure) => expect.closeTo(measure, 12)));
  });
  await fc.assert(property, { seed: 3, numRuns: 30 });
  expect(warnings[0]).toMatch(/hexahedra, prisms, and pyramids, which were split into tetrahedra/);
});

test.each([0, 1, 2, 3])(
  "a dart is cut from its inner corner, when that is corner %i",
  async (turn) => {
    const corners = [1, 2, 3, 4].map((_, k) => ((k + 4 - turn) % 4) + 1);
    for (const order of [corners, corners.toReversed()]) {
      const mesh = await read(
        msh2(
          [
            [1, 1],
            [0, 4],
            [0, 0],
            [4, 0],
          ],
          [[3, 1, ...order]],
        ),
      );
      expect(mesh.measure()).toBeCloseTo(4, 12);
    }
  },
);

test("a hexahedron collapsed into a prism keeps its volume", async () => {
  const mesh = await read(msh2(elementType(6).shape.corners, [[5, 1, 1, 2, 3, 3, 4, 5, 6, 6]]));
  expect([mesh.cellCount, mesh.measure()]).toEqual([3, expect.closeTo(0.5, 12)]);
});

// Raising each point by the part x (1 − x) / 4 of its height adds the integral of that part.
test.each([
  ["quadrilateral", [10, 16, 36, 39, 37, 40], 1 + 1 / 24],
  ["triangle", [21, 20, 23, 22, 25, 24], 1 / 2 + 1 / 48],
  ["hexahedron", [92, 99, 93, 100], 1 + 1 / 24],
  ["prism", [90, 111, 91, 112], 1 / 2 + 1 / 48],
])("a curved %s, complete or not, keeps its measure", async (_, codes, measure) => {
  for (const code of codes) {
    const { nodes, order, shape } = elementType(code);
    const bent = nodes.map((node) => {
      const point = node.map((part) => part / order);
      point[shape.dimension - 1] *= 1 + (point[0] * (1 - point[0])) / 4;
      return point;
    });
    const mesh = await read(msh2(bent, [[code, 1, ...nodes.map((_, k) => k + 1)]]));
    expect([mesh.order, mesh.measure()], `type ${code}`).toEqual([
      order,
      expect.closeTo(measure, 12),
    ]);
  }
});

test("a straight cell beside a curved one is raised to its order", async () => {
  const nodes = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0.5, -0.15],
    [1, 0.5],
    [0.5, 0.5],
  ];
  const mesh = await read(
    msh2(nodes, [
      [9, 1, 1, 2, 3, 5, 6, 7],
      [2, 1, 1, 3, 4],
    ]),
  );
  // A parabolic segment has two thirds of its base times its height.
  expect(mesh.measure()).toBeCloseTo(1.1, 12);
});
