import { InputError } from "@weakform/diagnostics";
import { interval, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import {
  brezziDouglasMarini,
  crouzeixRaviartPair,
  discontinuous,
  lagrange,
  lagrangeBasis,
  lagrangeWithBubbles,
  mini,
  quadraticBubble,
  raviartThomas,
  scottVogelius,
  symmetricTensorOf,
  taylorHood,
  tensorOf,
  vectorOf,
} from "./index.ts";

test.each([
  [lagrange, 0, 7],
  [discontinuous, -1, 5],
  [raviartThomas, -1, 3],
  [brezziDouglasMarini, 0, 2],
  [lagrangeWithBubbles, 0, 3],
  [taylorHood, 1, 5],
  [scottVogelius, 1, 6],
])("%o refuses a degree out of range by name", (create, below, above) => {
  for (const degree of [below, above, 1.5, "2", undefined]) {
    expect(() => create(degree)).toThrow(InputError);
    expect(() => create(degree)).toThrow(`of ${create.name} must be`);
  }
});

test.each([
  [vectorOf, "vector", false],
  [tensorOf, "tensor", false],
  [symmetricTensorOf, "tensor", true],
])("%o copies a scalar element, also on regions", (create, rank, symmetric) => {
  const name = `${create.name}(lagrange(2))`;
  for (const element of [create(lagrange(2)).on("pore"), create(lagrange(2).on("pore"))]) {
    expect(element).toMatchObject({ name, rank, symmetric, regions: "pore" });
    expect(element.basis(3)).toBe(lagrangeBasis(3, 2));
  }
  expect(() => create(raviartThomas(0))).toThrow("got the vector element raviartThomas(0)");
  expect(() => create(undefined)).toThrow(InputError);
});

test("restricting an element leaves the original whole", () => {
  const element = lagrange(1);
  expect(element.on(["a", 2]).regions).toEqual(["a", 2]);
  expect(element.regions).toBeUndefined();
});

test.each([
  [taylorHood(3), "lagrange(3)", "lagrange(2)"],
  [scottVogelius(2), "lagrange(2)", "discontinuous(1)"],
  [mini(), "lagrangeWithBubbles(1)", "lagrange(1)"],
  [crouzeixRaviartPair(), "crouzeixRaviart()", "discontinuous(0)"],
  [quadraticBubble(), "lagrangeWithBubbles(2)", "discontinuous(1)"],
])("Stokes pair %# has the textbook's elements", ({ u, p }, velocity, pressure) => {
  expect([u.name, p.name]).toEqual([`vectorOf(${velocity})`, pressure]);
});

test("pairs that need triangles or tetrahedra refuse a line", () => {
  const line = interval({ length: 1, cells: 4 });
  for (const { u } of [mini(), crouzeixRaviartPair(), quadraticBubble(), scottVogelius(2)]) {
    expect(() => u.checkMesh(line)).toThrow("the mesh is a line");
    expect(() => u.on("*").checkMesh(line)).toThrow("the mesh is a line");
  }
  expect(() => mini().u.checkMesh(unitSquare(2))).not.toThrow();
});
