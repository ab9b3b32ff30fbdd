import { InputError, onWarning } from "@weakform/diagnostics";
import { lattice, Mesh, unitCube, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { scottVogelius } from "./index.ts";

function meshOf(points, cells, more = {}) {
  return new Mesh({
    dimension: points[0].length,
    coordinates: Float64Array.from(points.flat()),
    cells: Int32Array.from(cells.flat()),
    ...more,
  });
}

function listsOf({ dimension, coordinates, cells }) {
  const chunks = (flat, width) =>
    Array.from({ length: flat.length / width }, (_, k) => [
      ...flat.slice(k * width, (k + 1) * width),
    ]);
  return { points: chunks(coordinates, dimension), cells: chunks(cells, dimension + 1) };
}

/** The mean of some points, with these weights. */
function blend(points, weights) {
  const total = weights.reduce((sum, weight) => sum + weight);
  const moment = (axis) => points.reduce((sum, point, k) => sum + point[axis] * weights[k], 0);
  return points[0].map((_, axis) => moment(axis) / total);
}

/** Splits all cells but the first `spared` off their centres, and scrambles the vertices. */
function split(mesh, spared = 0) {
  const { points, cells } = listsOf(mesh);
  const pieces = cells.flatMap((cell, index) => {
    if (index < spared) return [cell];
    const corners = cell.map((vertex) => points[vertex]);
    points.push(blend(corners, [3, 4, 5, 6].slice(0, cell.length)));
    return cell.map((_, place) => cell.with(place, points.length - 1));
  });
  const order = [...points.keys()].sort((a, b) => Math.sin(7 * a) - Math.sin(7 * b));
  return meshOf(
    order.map((vertex) => points[vertex]),
    pieces.map((cell) => cell.map((vertex) => order.indexOf(vertex))),
  );
}

/** Triangles from a hub to each side of a polygon. */
function fan(hub, ...rim) {
  const cells = rim.map((_, k) => [0, k + 1, ((k + 1) % rim.length) + 1]);
  return meshOf([hub, ...rim], cells);
}

const squareFan = (hub) => fan(hub, [0, 0], [1, 0], [1, 1], [0, 1]);

function warningsOf({ checkMesh }, mesh) {
  const warnings = [];
  const restore = onWarning((message) => warnings.push(message));
  try {
    checkMesh(mesh);
  } finally {
    restore();
  }
  return warnings;
}

const check = (degree, mesh) => warningsOf(scottVogelius(degree).u, mesh);

test("a split mesh is accepted from the degree of its dimension, however it is numbered", () => {
  for (const degree of [2, 3, 4, 5]) expect(check(degree, split(unitSquare(3)))).toEqual([]);
  for (const degree of [3, 4, 5]) expect(check(degree, split(unitCube(2)))).toEqual([]);
  expect(() => check(2, split(unitCube(1)))).toThrow("degree must be at least 3");
});

test("low degrees, and all on tetrahedra, need every cell split", () => {
  for (const [degree, mesh] of [
    [2, unitSquare(3)],
    [3, squareFan([0.3, 0.4])],
    [2, split(unitSquare(3), 1)],
    [3, split(unitCube(1), 1)],
    [5, unitCube(2)],
  ]) {
    expect(() => check(degree, mesh)).toThrow(InputError);
    expect(() => check(degree, mesh)).toThrow("Use barycentricSplit(mesh)");
  }
});

test("a boundary vertex with three triangles is not the centre of a split", () => {
  const { points, cells } = listsOf(squareFan([0.3, 0.4]));
  expect(() => check(2, meshOf(points, cells.slice(1)))).toThrow("barycentricSplit");
});

test("degree 4 takes triangles without singular vertices", () => {
  expect(check(4, squareFan([0.3, 0.4]))).toEqual([]);
  // A hub on one diagonal only has edges on three lines.
  expect(check(4, squareFan([0.3, 0.3]))).toEqual([]);
});

test("singular vertices are refused and located", () => {
  const crossed = squareFan([0.5, 0.5]);
  expect(() => check(4, crossed)).toThrow("a singular vertex at (0.5, 0.5):");
  // Two corners of the square have one triangle each.
  expect(() => check(4, unitSquare(3))).toThrow("a singular vertex at (1, 0) and 1 more:");
  // Without one triangle the hub is a re-entrant corner, and its two neighbours have one triangle.
  const { points, cells } = listsOf(crossed);
  expect(() => check(4, meshOf(points, cells.slice(1)))).toThrow("and 2 more:");
  const twoOnASide = fan([0.3, 0.4], [0, 0], [0.6, 0], [1, 0], [1, 1], [0, 1]);
  expect(() => check(5, twoOnASide)).toThrow("a singular vertex at (0.6, 0):");
});

test("a nearly singular vertex gets a warning", () => {
  expect(check(4, squareFan([0.501, 0.5]))).toEqual([
    expect.stringContaining("nearly singular vertex at (0.501, 0.5)"),
  ]);
});

test("a period joins the triangles around a corner", () => {
  const square = unitSquare(3);
  const periodic = [
    {
      source: Int32Array.of(0, 4, 8, 12),
      image: Int32Array.of(3, 7, 11, 15),
      translation: Float64Array.of(1, 0),
    },
  ];
  expect(check(4, new Mesh({ ...square, periodic }))).toEqual([]);
});

test("only the element's own regions count", () => {
  const mixed = split(unitSquare(2), 1);
  const members = Int32Array.from({ length: mixed.cellCount - 1 }, (_, k) => k + 1);
  const groups = [
    { dimension: 2, tag: 1, name: "fluid", members },
    { dimension: 2, tag: 2, name: "solid", members: Int32Array.of(0) },
  ];
  const mesh = new Mesh({ ...mixed, groups });
  expect(warningsOf(scottVogelius(2).u.on("fluid"), mesh)).toEqual([]);
  expect(() => warningsOf(scottVogelius(4).u.on("solid"), mesh)).toThrow("singular vertex");
});

test("curved and axisymmetric meshes are warned of the lost divergence", () => {
  const mesh = split(unitSquare(1));
  expect(check(2, new Mesh({ ...mesh, axisymmetric: true }))).toEqual([
    expect.stringContaining("loses its exact divergence on an axisymmetric mesh"),
  ]);
  const { points, cells } = listsOf(mesh);
  const bend = ([x, y]) => [x, y + 0.1 * x * x];
  const nodes = cells.flatMap((cell) => {
    const corners = cell.map((vertex) => points[vertex]);
    return lattice(2, 2).flatMap((weights) => bend(blend(corners, weights)));
  });
  const curved = { order: 2, nodes: Float64Array.from(nodes) };
  expect(check(2, meshOf(points.map(bend), cells, { curved }))).toEqual([
    expect.stringContaining("loses its exact divergence on a curved mesh"),
  ]);
});
