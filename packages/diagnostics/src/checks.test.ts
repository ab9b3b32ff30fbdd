import { expect, test } from "vitest";
import { requireKnownOptions, suggestion } from "./index.ts";

const known = ["scale", "axisymmetric"];

test.each(["scael", "Scale", "scal", "scale ", "skale"])("%j is taken for scale", (word) => {
  expect(() => requireKnownOptions("readGmsh", { [word]: 1 }, known)).toThrow(/mean "scale"/);
});

test("a word that is like none gets no suggestion", () => {
  expect(suggestion("order", known)).toBe("");
});
