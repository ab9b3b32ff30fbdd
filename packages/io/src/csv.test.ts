import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeCsv } from "./csv.ts";

test("columns and rows give the same table", () => {
  const text = "V,I\n-0.5,1e-9\n0,\n";
  expect(encodeCsv({ V: Float64Array.of(-0.5, 0), I: [1e-9, undefined] })).toBe(text);
  expect(encodeCsv([{ V: -0.5, I: 1e-9 }, { V: 0 }])).toBe(text);
});

test("numbers read back exactly", () => {
  const exact = (value) => Number(encodeCsv({ a: [value] }).split("\n")[1]) === value;
  fc.assert(fc.property(fc.double({ noNaN: true }), exact), { seed: 1 });
});

test.each([
  ["=1+1", "'=1+1"],
  ["+K", "'+K"],
  ["-1", "'-1"],
  ["@a", "'@a"],
  ["\t=A1", '"\'\t=A1"'],
  ['a,"b"\nc', '"a,""b""\nc"'],
  ["φ", "φ"],
  ["", '""'],
])("the text %j stays text, as a name and as a value", (text, cell) => {
  expect(encodeCsv({ [text]: [text] })).toBe(`${cell}\n${cell}\n`);
});

test.each([
  [{ a: [1, 2], b: [1] }, /"a" has 2 values and "b" has 1/],
  [{ a: 1 }, /"a" must be a list/],
  [{ a: [[1, 2]] }, /each component/],
  [[[1, 2]], /object of columns/],
])("the table %j is refused", (table, message) => {
  expect(() => encodeCsv(table)).toThrow(message);
});
