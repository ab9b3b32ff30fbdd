import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Mesh, readGmsh, unitCube, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import {
  collectWarnings,
  expectSameMesh,
  msh2,
  read,
  sample,
  scratchFolder,
} from "../../mesh/src/gmsh/testing/reading.ts";
import { curvedBy, shuffled } from "../../mesh/src/testing/variants.ts";
import { writeGmsh } from "./gmsh.ts";

const folder = scratchFolder();
const warnings = collectWarnings();
const bend = (point) => point.map((value, axis) => value + 0.1 * Math.sin(point.at(axis - 1)));
const RING = msh2(
  [[0], [1], [3], [0.4], [2]],
  [
    [8, 1, 1, 2, 4],
    [8, 2, 3, 2, 5],
    [15, 1, 2],
    [15, 1, 3],
  ],
  "$Periodic\n1\n0 2 1\n1\n3 1\n$EndPeriodic\n",
);

test.each([
  ["overlapping groups", () => readGmsh(sample("two-materials"), { scale: 1e-9 / 3 })],
  ["a curved periodic sector", () => readGmsh(sample("periodic-sector"))],
  ["a curved periodic interval", () => read(RING)],
  ["a shuffled cube", () => shuffled(unitCube(2), 1)],
  ["a cube of order 5", () => curvedBy(shuffled(unitCube(1), 2), 5, bend)],
])("%s comes back with its numbering", async (name, make) => {
  const mesh = await make();
  const path = join(folder, "new folder", `${name}.msh`);
  await writeGmsh(path, mesh);
  expectSameMesh(await readGmsh(path), mesh);
  expect(warnings).toEqual([]);
});

test("groups with the tag 0 or the same tag stay apart", async () => {
  const group = (name, tag, cell) => ({ dimension: 2, name, tag, members: Int32Array.of(cell) });
  const groups = [group("a", 0, 0), group("b", 1, 1), group("c", 1, 0)];
  const path = join(folder, "tags.msh");
  await writeGmsh(path, new Mesh({ ...unitSquare(1), groups }));
  const mesh = await readGmsh(path);
  expect(["a", "b", "c"].map((name) => [...mesh.select(name, 2)])).toEqual([[0], [1], [0]]);
});

test("a failed write leaves what was there, and nothing else", async () => {
  const place = join(folder, "failing");
  mkdirSync(join(place, "folder.msh"), { recursive: true });
  writeFileSync(join(place, "old.msh"), "old");
  const groups = [{ dimension: 2, tag: 1, name: 'a"\n$Nodes', members: Int32Array.of(0) }];
  const mesh = new Mesh({ ...unitSquare(1), groups });
  await expect(writeGmsh(join(place, "old.msh"), mesh)).rejects.toThrow(/cannot hold the name/);
  await expect(writeGmsh(join(place, "folder.msh"), unitSquare(1))).rejects.toThrow(/is a folder/);
  await expect(writeGmsh(mesh, "swapped.msh")).rejects.toThrow(/a path and a mesh/);
  expect(readdirSync(place).sort()).toEqual(["folder.msh", "old.msh"]);
  expect(readFileSync(join(place, "old.msh"), "utf8")).toBe("old");
});
