import { onWarning } from "@weakform/diagnostics";
import { interval } from "@weakform/mesh";
import { expect, test } from "vitest";
import { bilinearForm, dot, grad, lagrange, linearForm, solve, space } from "../index.ts";

/** The middle value of the line between the two end values, and the warnings. */
function middle(dirichlet) {
  const V = space(interval({ length: 1, cells: 2 }), lagrange(1));
  const a = bilinearForm(V, (u, v) => dot(grad(u), grad(v)).dx());
  const L = linearForm(V, (v) => v.times(0).dx());
  const warnings = [];
  const restore = onWarning((message) => warnings.push(message));
  const value = solve(a, L, { dirichlet }).at([0.5]);
  restore();
  return [value, warnings];
}

test('a tag holds against "*", though JavaScript lists it first', () => {
  expect(middle({ "*": 0, 1: 2 })).toEqual([expect.closeTo(1, 12), []]);
});

test("an entry that a later one hides gets a warning", () => {
  expect(middle({ boundary: 0, left: 2 })).toEqual([expect.closeTo(1, 12), []]);
  expect(middle({ left: 2, "*": 0 })[1]).toEqual([expect.stringMatching(/"left" has no effect/)]);
  expect(middle({ boundary: 0, 1: 2 })[1]).toEqual([expect.stringMatching(/puts tags first/)]);
});
