import fc from "fast-check";
import { expect, test } from "vitest";
import { matrixGraph } from "../ordering/matrix-graph.ts";
import { fillReducingOrder } from "../ordering/order.ts";
import { build, diffusion, forEachEntry, randomNumbers } from "../testing/matrices.ts";
import { eliminationTree } from "./elimination-tree.ts";

function treeOf(matrix) {
  const { graph } = matrixGraph(matrix);
  return eliminationTree(graph, fillReducingOrder(graph));
}

/** The number of entries of L below its diagonal. */
function fill(matrix) {
  return treeOf(matrix).borderWeight.reduce((sum, count) => sum + count, 0);
}

test("the tree counts the entries that plain elimination creates", () => {
  const property = fc.property(fc.integer({ min: 1, max: 400 }), fc.nat(), (size, seed) => {
    const random = randomNumbers(seed);
    const pick = () => Math.floor(random() * size);
    const matrix = build(size, (add) => {
      for (let count = 2 * pick(); count > 0; count--) add(pick(), pick(), 1);
    });
    const neighbours = Array.from({ length: size }, () => new Set());
    forEachEntry(matrix, (row, column) => {
      neighbours[row].add(column);
      neighbours[column].add(row);
    });
    const { order, borderWeight } = treeOf(matrix);
    const remaining = new Set(neighbours.keys());
    const counts = order.map((vertex) => {
      remaining.delete(vertex);
      const clique = [...neighbours[vertex]].filter((other) => remaining.has(other));
      for (const first of clique) for (const second of clique) neighbours[first].add(second);
      return clique.length;
    });
    expect(remaining.size).toBe(0);
    expect(borderWeight).toEqual(counts);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a grid fills no more than under the dissection of George (1973), with 31/4 k² log₂ k", () => {
  // A band ordering would give k³, which is 3.4 times as much.
  expect(fill(diffusion(200))).toBeLessThan((31 / 4) * 200 ** 2 * Math.log2(200));
});

test("a dense row adds only its own entries", () => {
  const grid = diffusion(60);
  const bordered = build(3601, (add) => {
    forEachEntry(grid, add);
    for (let point = 0; point < 3600; point++) add(3600, point, 1);
  });
  expect(fill(bordered)).toBe(fill(grid) + 3600);
});
