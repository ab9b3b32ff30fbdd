import { dot, LinearSolver, SparseMatrix } from "@weakform/linalg";
import { unitCube, unitSquare, voronoi } from "@weakform/mesh";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findLoops } from "./loops.ts";
import { Relaxation } from "./relaxation.ts";

function lengthsOfLoops(mesh) {
  const { count, faces, distances } = voronoi(mesh);
  const { starts } = findLoops({ nodeCount: count, ends: faces }, distances.slice().fill(1));
  return Array.from(starts.subarray(1), (end, loop) => end - starts[loop]);
}

test("the loops of a grid are the faces of its cells", () => {
  expect(lengthsOfLoops(unitSquare(5))).toEqual(new Array(25).fill(4));
  expect(lengthsOfLoops(unitCube(3))).toEqual(new Array(3 * 4 * 9).fill(4));
});

/** Kirchhoff's currents by node potentials, with node 0 grounded. */
function nodalSolution(nodeCount, links) {
  const [rows, columns, values] = [[0], [0], [1]];
  const load = new Float64Array(nodeCount);
  for (const { from, to, resistance, voltage, flux } of links) {
    for (const [node, other, sign] of [
      [from, to, 1],
      [to, from, -1],
    ]) {
      rows.push(node, node);
      columns.push(node, other);
      values.push(1 / resistance, -1 / resistance);
      load[node] += sign * (flux - voltage / resistance);
    }
  }
  const matrix = SparseMatrix.fromTriplets(nodeCount, nodeCount, rows, columns, values);
  const potential = new LinearSolver(matrix).solve(load);
  return links.map(
    ({ from, to, resistance, voltage }) => (potential[from] - potential[to] + voltage) / resistance,
  );
}

test("relaxation lowers the energy, and finds Kirchhoff's currents in any connected graph", () => {
  const data = {
    resistance: fc.integer({ min: -20, max: 20 }).map((power) => 10 ** (power / 10)),
    voltage: fc.integer({ min: -3, max: 3 }),
    flux: fc.integer({ min: -3, max: 3 }),
  };
  const link = fc.record({ from: fc.nat(11), to: fc.nat(11), ...data });
  const chain = fc.array(fc.record(data), { minLength: 11, maxLength: 11 });
  const property = fc.property(
    chain,
    fc.array(link, { maxLength: 30, size: "max" }),
    (first, others) => {
      const links = [...others, ...first.map((own, k) => ({ from: k, to: k + 1, ...own }))];
      const [resistances, voltages, fluxes] = Object.keys(data).map((key) =>
        Float64Array.from(links, (own) => own[key]),
      );
      const ends = Int32Array.from(links.flatMap(({ from, to }) => [from, to]));
      const relaxation = new Relaxation(
        findLoops({ nodeCount: 12, ends }, resistances),
        resistances,
      );
      const energy = () =>
        dot(
          fluxes,
          fluxes.map((flux, k) => (resistances[k] * flux) / 2 - voltages[k]),
        );
      relaxation.update(voltages);
      const before = energy();
      relaxation.sweep(fluxes);
      expect(energy()).toBeLessThanOrEqual(before + 1e-12);
      relaxation.relax(fluxes, 1e-11);
      const errors = nodalSolution(12, links).map((wanted, k) => Math.abs(fluxes[k] - wanted));
      expect(Math.max(...errors)).toBeLessThan(1e-7);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});
