import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { GridSeries, writeGrid } from "./grid-files.ts";
import * as browser from "./platform/browser.ts";
import { requireWritable, writeWhole } from "./platform/node.ts";
import { readArrays } from "./testing/read-vtu.ts";
import { scratchFolder } from "./testing/scratch.ts";

const geometry = {
  points: Float64Array.of(0, 0, 0, 1, 0, 0),
  cellType: 3,
  nodesPerCell: 2,
  connectivity: Int32Array.of(0, 1),
};
const scalars = (name, values) => ({ name, components: 1, values: Float64Array.from(values) });
const gridOf = (name, ...values) => ({ geometry, pointData: [scalars(name, values)] });
const read = (path) => readArrays(readFileSync(path, "utf8"));
const framesOf = (path) =>
  [...readFileSync(path, "utf8").matchAll(/timestep="(.*?)".*file="(.*?)"/g)].map(
    ([, time, file]) => [Number(time), read(join(path, "..", file)).u[0]],
  );

test("names and values of any kind read back, in folders that did not exist", async () => {
  const path = join(scratchFolder(), "a/b/c.vtu");
  const name = `<c "K⁺" & 'φ'>\n`;
  const long = Array.from({ length: 70_001 }, (_, k) => Math.sin(k));
  await writeGrid(path, { ...gridOf(name, 1e-60, 1e40), fieldData: [scalars("long", long)] });
  expect(read(path)).toMatchObject({ [name]: [1e-60, 1e40], long, offsets: [2], types: [3] });
});

test("a write that fails leaves the old file and nothing else", async () => {
  const folder = scratchFolder();
  const path = join(folder, "u.vtu");
  await writeGrid(path, gridOf("u", 1, 2));
  await expect(writeGrid(path, gridOf("u\0", 3, 4))).rejects.toThrow(/control character/);
  await expect(writeGrid(path, gridOf("u", 3))).rejects.toThrow(/"u" needs 2/);
  expect(() => writeWhole(path, ["half", null])).toThrow(/Cannot write/);
  requireWritable(path);
  expect(read(path).u).toEqual([1, 2]);
  expect(readdirSync(folder)).toEqual(["u.vtu"]);
});

test("an unwritable place is found before any work", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "file"), "");
  mkdirSync(join(folder, "folder.pvd"));
  expect(() => new GridSeries(join(folder, "file/a.pvd"))).toThrow(/is a file, not a folder/);
  expect(() => new GridSeries(join(folder, "folder.pvd"))).toThrow(/it is a folder/);
  expect(() => new GridSeries(join(folder, "a.vtu"))).toThrow(/must end in \.pvd/);
});

test("a series keeps exact times and its order, and a rerun replaces it", async () => {
  const folder = scratchFolder();
  const path = join(folder, "run.pvd");
  const times = [0, 1e-12, 8e6, 8e6 + 0.1];
  const first = new GridSeries(path);
  await Promise.all(times.map((time, k) => first.write(time, gridOf("u", k, k))));
  writeFileSync(join(folder, "run.frames/notes.txt"), "");

  const second = new GridSeries(path);
  expect(framesOf(path)).toEqual(times.map((time, k) => [time, k]));
  await second.write(5, gridOf("u", 50, 0));
  expect(framesOf(path)).toEqual([[5, 50]]);
  await expect(second.write(5, gridOf("u", 0, 0))).rejects.toThrow(/already has a frame at time 5/);
  await second.write(6, gridOf("u", 60, 0));
  expect(framesOf(path).flat()).toEqual([5, 50, 6, 60]);
  const left = ["frame-000000.vtu", "frame-000001.vtu", "notes.txt"];
  expect(readdirSync(join(folder, "run.frames")).sort()).toEqual(left);
});

test("a browser can encode, and says that it cannot write", async () => {
  const bytes = Uint8Array.of(0, 255, 128, 7);
  const encoded = browser.toBase64(await browser.compress(bytes));
  expect([...inflateSync(Buffer.from(encoded, "base64"))]).toEqual([...bytes]);
  expect(() => browser.writeWhole("u.vtu", [])).toThrow(/no file system/);
});
