import fc from "fast-check";
import { expect, test } from "vitest";
import { checkMesh, randomNumbers } from "../testing/index.ts";
import { voronoi } from "./index.ts";
import { affineImbalance, sum } from "./testing/balances.ts";

/** The centres of a grid of n cells each way, each moved at random by up to `noise` of a cell. */
function centres(size, n, noise = 0) {
  const random = randomNumbers(1);
  return Array.from({ length: n ** size.length }, (_, k) =>
    size.map(
      (length, axis) => (length * ((Math.floor(k / n ** axis) % n) + 0.5 + noise * random())) / n,
    ),
  );
}

test.each([1, 2, 3].flatMap((dimension) => [false, true].map((periodic) => [dimension, periodic])))(
  "the centres of a grid give its cells (dimension %i, periodic %s)",
  (dimension, periodic) => {
    const h = 1e-9;
    const size = new Array(dimension).fill(3 * h);
    const cells = voronoi({ points: centres(size, 3), box: { size }, periodic });
    checkMesh(cells.mesh);
    const across = 3 ** (dimension - 1);
    expect(cells.distances).toHaveLength(dimension * across * (periodic ? 3 : 2));
    for (const volume of cells.volumes) expect(volume / h ** dimension).toBeCloseTo(1, 13);
    for (const value of cells.transmissibilities)
      expect(value / h ** (dimension - 2)).toBeCloseTo(1, 13);
    const left = cells.boundaryPieces("left");
    expect(left.corners).toHaveLength(across);
    for (const distance of left.distances) expect(distance / h).toBeCloseTo(0.5, 13);
    expect(cells.boundaryPieces("*").corners).toHaveLength(periodic ? 0 : 2 * dimension * across);
  },
);

test("random points give cells that tile the box, each nearest to its own site", () => {
  const property = fc.property(fc.nat(1e6), fc.constantFrom(1, 2, 3), (seed, dimension) => {
    const random = randomNumbers(seed);
    const [size, origin] = [
      [2, 1, 3],
      [-1, 5, 0],
    ].map((list) => list.slice(0, dimension));
    const points = Array.from({ length: 20 }, () =>
      size.map((length, k) => origin[k] + length * random()),
    );
    const cells = voronoi({ points, box: { size, origin } });
    const { mesh } = cells;
    checkMesh(mesh);
    expect(sum(cells.volumes)).toBeCloseTo([2, 2, 6][dimension - 1], 11);
    expect(affineImbalance(cells, size)).toBeLessThan(1e-11);
    const excess = Array.from(mesh.cells, (vertex, corner) => {
      const gaps = points.map((point) =>
        Math.hypot(...point.map((x, k) => x - mesh.coordinates[vertex * dimension + k])),
      );
      return gaps[cells.volumeOfCell[Math.floor(corner / (dimension + 1))]] - Math.min(...gaps);
    });
    expect(Math.max(...excess)).toBeLessThan(1e-11);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test.each([2, 3])("periodic cells in %i dimensions fit together across the period", (dimension) => {
  const size = new Array(dimension).fill(1);
  const cells = voronoi({ points: centres(size, 4, 0.45), box: { size }, periodic: true });
  checkMesh(cells.mesh);
  expect(cells.mesh.topology.boundaryFacets).toHaveLength(0);
  // Each face is the base of two cones, each half its distance high.
  const cones = cells.transmissibilities.map(
    (value, k) => (value * cells.distances[k] ** 2) / dimension,
  );
  expect(sum(cones)).toBeCloseTo(1, 12);
});

test.each([1e-15, 1e-13, 1e-12, 1e-10, 1e-8])("a grid with noise of %f still tiles", (noise) => {
  const cells = voronoi({ points: centres([1, 1, 1], 3, noise), box: { size: [1, 1, 1] } });
  checkMesh(cells.mesh);
  // Corners that the noise cannot tell apart are merged, which moves them by about as much.
  for (const volume of cells.volumes)
    expect(Math.abs(27 * volume - 1)).toBeLessThan(10 * noise + 1e-14);
});

test("round an axis the cells are rings", () => {
  const cells = voronoi({ points: [0.5, 1, 1.5, 1], box: { size: [2, 2] }, axisymmetric: true });
  expect(cells.volumes[0]).toBeCloseTo(2 * Math.PI, 13);
  expect(cells.volumes[1]).toBeCloseTo(6 * Math.PI, 13);
  expect(cells.transmissibilities[0]).toBeCloseTo(4 * Math.PI, 13);
  expect(sum(cells.boundaryPieces("top").measures)).toBeCloseTo(4 * Math.PI, 13);
});

test.each([
  [{ points: [] }, /at least one point/],
  [{ points: [[0.5]] }, /must have 2 coordinates/],
  [{ points: [0.5, Number.NaN] }, /finite/],
  [{ points: [0, 0.5] }, /not inside the box/],
  [{ points: [0.5, 0.5, 0.5, 0.5] }, /Points 0 and 1 are both/],
  [{ box: { size: [1, -1] } }, /positive/],
  [{ periodic: ["z"] }, /periodic direction/],
  [{ periodic: ["x"] }, /spans a whole period/],
  [{ periodic: ["x"], axisymmetric: true }, /radius/],
])("bad input %j is refused", (change, message) => {
  expect(() => voronoi({ points: [0.5, 0.5], box: { size: [1, 1] }, ...change })).toThrow(message);
});
