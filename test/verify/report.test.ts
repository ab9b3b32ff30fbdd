import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withProjectFolder } from "../../packages/tooling/src/cases.mjs";
import { holds } from "./case.ts";
import { formatSection, saveSection } from "./report.ts";

const row = { quantity: "|u|", source: "theory", reference: -2, value: -2.1 };

test.each([
  [{ tolerance: { relative: 0.06 } }, true],
  [{ tolerance: { relative: 0.04 } }, false],
  [{ tolerance: { absolute: 0.09 } }, false],
  [{ tolerance: { absolute: 0.09, relative: 0.01 } }, true],
  [{ tolerance: { interval: [-3, -2] } }, true],
  [{ tolerance: { interval: [-2, Infinity] } }, false],
  [{ tolerance: { absolute: 9 }, value: Number.NaN }, false],
  [{ tolerance: { absolute: 9 }, reference: undefined }, false],
])("a row with %j holds: %s", (change, expected) => {
  expect(holds({ ...row, ...change })).toBe(expected);
});

test("a failed row is marked, and its text stays in its cell", () => {
  const rows = [{ ...row, tolerance: { relative: 0.01 } }];
  const section = formatSection("a", { title: "A", description: "" }, rows);
  expect(section).toContain("| \\|u\\| | -2 | theory | -2.1 | ± 1 % | **no** |\n");
});

test("a section is rewritten alone, and goes when its case does", () =>
  withProjectFolder(async (folder) => {
    const page = join(folder, "verification.md");
    const all = () => ["a", "b", "c"];
    await Promise.all(["c", "b", "a"].map((name) => saveSection(page, name, `old ${name}`, all)));
    await saveSection(page, "b", "new b", () => ["a", "b"]);
    expect(readFileSync(page, "utf8").match(/(old|new) \w$/gm)).toEqual(["old a", "new b"]);
  }));
