import { InputError, onWarning } from "@weakform/diagnostics";
import { expect, test } from "vitest";
import { box, rectangle, unitSquare } from "../generate/index.ts";
import { curvedBy, shuffled, unitBox } from "../testing/index.ts";
import { createMesh, Mesh, validateMesh } from "./index.ts";

const square = { dimension: 2, coordinates: [0, 0, 1, 0, 1, 1, 0, 1], cells: [0, 1, 2, 0, 3, 2] };

test("createMesh takes rows or flat lists, and gives groups free tags", () => {
  const mesh = createMesh({
    ...square,
    cells: [Int32Array.of(0, 1, 2), [0, 3, 2]],
    groups: [
      { name: "diagonal", dimension: 1, members: [[2, 0]] },
      { tag: 1, dimension: 2, members: [1] },
    ],
  });
  expect([mesh.measure(), mesh.measure(1)]).toEqual([1, 0.5]);
  expect(mesh.measure("diagonal")).toBeCloseTo(Math.SQRT2, 14);
});

test("createMesh drops an unused vertex, and says so", () => {
  const warnings = [];
  const restore = onWarning((message) => warnings.push(message));
  const groups = [{ name: "end", dimension: 0, members: [2] }];
  const mesh = createMesh({ dimension: 1, coordinates: [0, 9, 2], cells: [0, 2], groups });
  restore();
  expect([...mesh.coordinates, ...mesh.groups[0].members]).toEqual([0, 2, 1]);
  expect(warnings).toEqual([expect.stringMatching(/dropped/)]);
});

test.each([
  [{ coordinates: [0, 0, 1, Number.NaN, 1, 1, 0, 1] }, /Vertex 1 is at \(1, NaN\)/],
  [{ coordinates: [0, 0, 1] }, /not a multiple of 2/],
  [{ coordinates: [[0, 0, 0]] }, /Entry 0 of coordinates must be a list of 2/],
  [{ coordinates: [0, "1"] }, /Entry 1 of coordinates must be a number/],
  [{ coordinates: undefined }, /must be an array/],
  [{ cells: [1, 2, 3, 1, 3, 4] }, /Row 1 of cells refers to 4.*0 to 3/],
  [{ cells: [0, 1, 2.5] }, /refers to 2.5/],
  [{ cells: [] }, /no cells/],
  [
    { cells: [0, 1, 2, 0, 3, 3] },
    /Cell 1, with corners \(0, 0\), \(0, 1\), \(0, 1\), is degenerate/,
  ],
  [{ cells: [0, 1, 2, 0, 1, 3] }, /tangled: cell 0.*overlaps cell 1/],
  [{ groups: [{ name: "cut", dimension: 1, members: [1, 3] }] }, /"cut" is not an edge/],
  [
    { coordinates: [-1, 0, 1, 0, 1, 1, 0, 1], axisymmetric: true },
    /\(-1, 0\) has a negative radius/,
  ],
  [{ vertices: [] }, /no option "vertices"/],
])("createMesh refuses %j", (change, message) => {
  expect(() => createMesh({ ...square, ...change })).toThrow(InputError);
  expect(() => createMesh({ ...square, ...change })).toThrow(message);
});

test.each([1e-12, 1, 1e9])("at scale %d a flat cell is refused and a thin one is not", (scale) => {
  const onOneLine = [0.1, 0.7, 0.2, 0.9, 0.4, 1.3].map((value) => (value + 100) * scale);
  const flat = { dimension: 2, coordinates: onOneLine, cells: [0, 1, 2] };
  expect(() => createMesh(flat)).toThrow(/degenerate/);
  const layer = rectangle({ size: [scale, scale], cells: [2, 30], grading: [1, 1e10] });
  const slanted = curvedBy(layer, 1, ([x, y]) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y]);
  expect(() => validateMesh(slanted)).not.toThrow();
  const film = box({ size: [scale, 1e-9 * scale, 1e-9 * scale], cells: [2, 2, 2] });
  expect(() => validateMesh(film)).not.toThrow();
});

test.each([1, 2, 3])("a vertex pushed past its neighbours is found in %iD", (dimension) => {
  const mesh = shuffled(unitBox(dimension, 2), dimension);
  const isCentre = (point) => point.every((value) => value === 0.5);
  const pushed = curvedBy(mesh, 1, (point) => (isCentre(point) ? point.with(0, 1.2) : point));
  expect(() => validateMesh(pushed)).toThrow(/tangled/);
});

test("a curved cell that folds over itself is found", () => {
  const bulge = (height) =>
    curvedBy(unitSquare(1), 2, ([x, y]) => [x, y === 0 ? 4 * height * x * (1 - x) : y]);
  // The bottom edge leaves the corner at slope 4 · height, and the diagonal at slope 1.
  expect(() => validateMesh(bulge(0.24))).not.toThrow();
  expect(() => validateMesh(bulge(0.26))).toThrow(/folds over itself/);
});

test("a bad index in a mesh from a reader is found", () => {
  const mesh = new Mesh({ ...unitSquare(1), cells: Int32Array.of(0, 1, 3, 0, 2, 7) });
  expect(() => validateMesh(mesh)).toThrow(/Cell 1 has vertex 7/);
});
