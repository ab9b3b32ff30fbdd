import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { collectWarnings, msh2, read, sample } from "../testing/reading.ts";

const warnings = collectWarnings();
const sector = readFileSync(sample("periodic-sector"), "utf8");
const withoutMaps = sector.replace(/Affine.*\n/g, "");

/** Keeps the pairs of a curve's link whose image has a tag that passes. */
function keepPairs(text, keep) {
  return text.replace(/(\n1 3 1\n(?:Affine.*\n)?)\d+\n([^$]*)/, (_, head, rest) => {
    const pairs = rest.match(/^\d+ \d+\n/gm).filter((pair) => keep(Number.parseInt(pair, 10)));
    return `${head}${pairs.length}\n${pairs.join("")}`;
  });
}

test.each([
  ["as gmsh saves it", sector],
  ["without a map", withoutMaps],
  ["with a wrong map", sector.replace(/Affine.*/g, "Affine 1 0 0 9 0 1 0 0 0 0 1 0 0 0 0 1")],
  ["with the ends of its sides only", keepPairs(withoutMaps, (tag) => tag <= 4)],
  ["with a map and no pairs", keepPairs(sector, () => false)],
])("a sector is periodic %s", async (_, file) => {
  const mesh = await read(file, { scale: 2 });
  // Cubic arcs of a third of a radian are within 1e-5 of the circle.
  expect(mesh.measure() / 4).toBeCloseTo(Math.PI / 2, 4);
  expect(mesh.topology.boundaryFacets).toEqual(mesh.select(["inner", "outer"], 1));
  const [cosine, sine] = [0.5, Math.sqrt(0.75)];
  expect(mesh.periodic.map(({ rotation }) => [...rotation])).toEqual([
    [cosine, -sine, sine, cosine].map((entry) => expect.closeTo(entry, 9)),
  ]);
});

const GRID = Array.from({ length: 9 }, (_, k) => [k % 3, Math.floor(k / 3)]);
const QUADS = [1, 2, 4, 5].map((first) => [3, 1, first, first + 1, first + 4, first + 3]);
const links = (...entries) => `$Periodic\n${entries.length}\n${entries.join("\n")}\n$EndPeriodic\n`;

test("corners that only links of points list close a torus", async () => {
  const sides = ["1 2 4\n1\n6 4", "1 3 1\n1\n8 2"];
  const corners = ["0 3 1\n1\n3 1", "0 7 1\n1\n7 1", "0 9 3\n1\n9 3"];
  const mesh = await read(msh2(GRID, QUADS, links(...sides, ...corners)));
  expect(mesh.periodic.map(({ image }) => image.length)).toEqual([3, 3]);
  expect(mesh.topology.boundaryFacets.length).toBe(0);
});

test("the map of a mesh in another plane is laid down with it", async () => {
  const link = "1 2 1\nAffine 1 0 0 0 0 1 0 0 0 0 1 2 0 0 0 1\n3\n7 1\n8 2\n9 3";
  const mesh = await read(
    msh2(
      GRID.map(([u, v]) => [5, u, v]),
      QUADS,
      links(link),
    ),
    { scale: 3 },
  );
  expect([...mesh.periodic[0].translation]).toEqual([0, 6]);
});

test("a mirror image is not a period", async () => {
  const link = "1 2 4\nAffine -1 0 0 2 0 1 0 0 0 0 1 0 0 0 0 1\n3\n3 1\n6 4\n9 7";
  expect((await read(msh2(GRID, QUADS, links(link)))).measure("*")).toBe(8);
  expect(warnings).toContainEqual(expect.stringMatching(/Curve 2 .* Curve 4.* not joined/));
});
