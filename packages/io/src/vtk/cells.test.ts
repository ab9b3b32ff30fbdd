import { lattice } from "@weakform/mesh";
import { expect, test } from "vitest";
import { nodeOrder } from "./cells.ts";

const nodesOf = (dimension, order, mirrored) =>
  Array.from(nodeOrder(dimension, order, mirrored), (k) => lattice(dimension, order)[k].join(""));

test.each([1, 2, 3])("node orders in dimension %i are permutations of the lattice", (dimension) => {
  for (let order = 1; order <= 6; order++) {
    const places = lattice(dimension, order).map((_, place) => place);
    expect([...nodeOrder(dimension, order, false).sort()]).toEqual(places);
    expect([...nodeOrder(dimension, order, true).sort()]).toEqual(places);
  }
});

test("a quadratic tetrahedron has its mid-edge nodes on 01, 12, 20, 03, 13, 23", () => {
  expect(nodesOf(3, 2, false).join(" ")).toBe("2000 0200 0020 0002 1100 0110 1010 1001 0101 0011");
});

test("a mirrored triangle is walked the other way round", () => {
  expect(nodesOf(2, 2, true).join(" ")).toBe("200 002 020 101 011 110");
});
