import { expect, test } from "vitest";
import { collectWarnings, msh2, read } from "../testing/reading.ts";

const warnings = collectWarnings();

/** The unit right triangle, and a second one on nodes of its own. */
const beside = (...corners) =>
  msh2(
    [[0, 0], [1, 0], [0, 1], ...corners],
    [
      [2, 1, 1, 2, 3],
      [2, 2, 4, 5, 6],
    ],
  );

test.each([
  ["along an edge", beside([1, 0], [1, 1], [0, 1])],
  ["one within the other", beside([0.1, 0.1], [0.3, 0.1], [0.1, 0.3])],
])("surfaces that meet without common nodes get a warning: %s", async (_, file) => {
  await read(file);
  expect(warnings).toEqual([expect.stringMatching(/share no nodes.*BooleanFragments/)]);
});

test("surfaces with a gap between them get none", async () => {
  await read(beside([1.01, 0], [1, 1], [0, 1.01]));
  expect(warnings).toEqual([]);
});
