import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { readGmsh, readGmshFile } from "./read.ts";
import { ENCODINGS, encodedRectangle } from "./testing/encodings.ts";
import {
  collectWarnings,
  expectSameMesh,
  msh2,
  read,
  sample,
  scratchFolder,
} from "./testing/reading.ts";

const warnings = collectWarnings();
const folder = scratchFolder();
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const HALVES = [
  [2, 1, 1, 2, 3],
  [2, 2, 1, 3, 4],
];

test.each(ENCODINGS)("reads the layout %j", async (encoding) => {
  const { mesh, data } = await readGmshFile(encodedRectangle(encoding));
  expect([...mesh.coordinates]).toEqual([0, 0, 0, 1, 2, 0, 2, 1]);
  expect(mesh.cellCount).toBe(2);
  expect([mesh.measure("floor"), mesh.measure(1, 1), mesh.measure(1, 2)]).toEqual([2, 2, 2]);
  expect(mesh.measure("*")).toBe(4);
  const values = Float64Array.of(0, 1, 2, 3);
  expect(data).toEqual([
    { name: "sum", time: 0.25, step: 2, components: 1, location: "vertex", order: 1, values },
  ]);
  expect(warnings).toEqual([]);
});

test("reads MSH 1", async () => {
  const mesh = await read(
    "$NOD\n3\n5 0 0 0\n9 2 0 0\n2 0 1 0\n$ENDNOD\n$ELM\n2\n1 1 4 1 2 5 9\n8 2 6 1 3 5 9 2\n$ENDELM\n",
  );
  expect([mesh.measure(4), mesh.measure(6)]).toEqual([2, 1]);
});

test("reads the names of MSH 2.0, which have no dimension", async () => {
  const names = '$PhysicalNames\n1\n2 "upper half"\n$EndPhysicalNames\n';
  expect((await read(msh2(SQUARE, HALVES, names).replace("2.2", "2"))).measure("upper half")).toBe(
    0.5,
  );
});

describe("text as editors save it", () => {
  const text = readFileSync(sample("opposite-loops"), "utf8").replace("box", "boîte à 5 µm");
  test.each([
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["trailing blanks", text.replaceAll("\n", " \t\n")],
    ["blank lines", text.replaceAll("\n", "\n\n")],
    ["no last line break", text.trimEnd()],
    ["a remark on top", `# made by a script\n${text}`],
    ["an unknown section", `${text}$Notes\n$Nodes 5 $\n$EndNotes\n`],
    ["a byte-order mark", `\ufeff${text}`],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16 without a mark", Buffer.from(text, "utf16le")],
  ])("%s", async (_, file) => {
    const mesh = await read(file);
    expectSameMesh(mesh, await read(text));
    expect(mesh.measure("boîte à 5 µm")).toBeCloseTo(0.04, 14);
  });
});

describe("sources", () => {
  const url = sample("two-materials");
  const bytes = readFileSync(url);

  test.each([
    ["a path", fileURLToPath(url)],
    ["a file URL", url],
    ["a view into a larger buffer", Buffer.concat([Buffer.from("$$$"), bytes]).subarray(3)],
    ["an ArrayBuffer", new Uint8Array(bytes).buffer],
  ])("%s", async (_, source) => {
    const mesh = await readGmsh(source, { scale: 1e-9, axisymmetric: true });
    // A tube of radii 1 and 2 nm and height 1 nm.
    expect(mesh.measure("right") * 1e27).toBeCloseTo(3 * Math.PI, 12);
  });

  test("a web address", async () => {
    const server = createServer((request, response) => {
      response.statusCode = request.url === "/a.msh" ? 200 : 404;
      response.end(bytes);
    });
    onTestFinished(() => void server.close());
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const site = `http://127.0.0.1:${server.address().port}`;
    expect((await readGmsh(`${site}/a.msh`)).measure()).toBeCloseTo(2, 12);
    await expect(readGmsh(new URL("b.msh", site))).rejects.toThrow(/answered 404/);
    await expect(readGmsh(`${site}/a.geo`)).rejects.toThrow(/not run from the web/);
  });

  test.each([
    [join(folder, "absent.msh"), {}, /absent.msh": there is no such file/],
    [folder, {}, /it is a folder/],
    [bytes.toString(), {}, /not a file's text/],
    [undefined, {}, /a path, a URL or bytes/],
    [bytes, { scales: 2 }, /Did you mean "scale"/],
    [bytes, { scale: 0 }, /scale must be positive/],
    [bytes, { axisymmetric: "no" }, /true or false/],
    [bytes, { parameters: { h: 1 } }, /Only a .geo file/],
  ])("bad argument %#", async (source, options, message) => {
    await expect(readGmsh(source, options)).rejects.toThrow(message);
  });

  test.each([
    [{ widh: 2 }, /no parameter "widh". Did you mean "width"/],
    [{ depth: 2 }, /no parameter "depth". It has width, h\./],
    [{ height: 2 }, /sets height itself.*DefineConstant/],
    [{ width: Number.NaN }, /finite number or text/],
    [{ "-o": 1 }, /cannot be a parameter/],
  ])("a .geo file refuses %j before gmsh starts", async (parameters, message) => {
    const path = join(folder, "plate.geo");
    writeFileSync(path, "DefineConstant[ width = 1, h = 2 ];\n// depth\nheight = 2 * h;\n");
    await expect(readGmsh(path, { parameters })).rejects.toThrow(message);
  });
});

describe("groups", () => {
  test("an element that is repeated for each of its groups is one cell", async () => {
    const repeats = [
      [2, 3, 3, 2, 1],
      [2, 3, 1, 3, 4],
      [2, 3, 4, 1, 3],
      [1, 5, 1, 2],
      [1, 5, 2, 1],
    ];
    const mesh = await read(msh2(SQUARE, [...HALVES, ...repeats]));
    expect(mesh.cellCount).toBe(2);
    expect([1, 2, 3, 5].map((tag) => mesh.measure(tag))).toEqual([0.5, 0.5, 1, 1]);
  });

  test("an entity may be in several groups, with either sign", async () => {
    const text = encodedRectangle({ version: 4.1 }).toString();
    const mesh = await read(text.replace("2 1 0\n1\n1\n", "2 1 0\n2\n1 -6\n"));
    expect([mesh.measure("floor"), mesh.measure(6)]).toEqual([2, 2]);
  });

  test("overlapping curves and an inner one keep their lengths", async () => {
    const mesh = await readGmsh(sample("two-materials"));
    const lengths = ["start", "end", "ends", "interface", "*"].map((name) => mesh.measure(name));
    expect(lengths).toEqual([1, 1, 2, 1, 6].map((length) => expect.closeTo(length, 12)));
  });

  test("groups that share a name are chosen together", async () => {
    const names = '$PhysicalNames\n2\n2 1 "all"\n2 2 "all"\n$EndPhysicalNames\n';
    expect((await read(msh2(SQUARE, HALVES, names))).measure("all")).toBe(1);
  });

  test("untagged elements count, and the whole boundary can be chosen", async () => {
    const untagged = HALVES.map(([type, , ...nodes]) => [type, 0, ...nodes]);
    const mesh = await read(msh2(SQUARE, [...untagged, [1, 0, 2, 3], [1, 4, 1, 2]]));
    expect([mesh.measure(), mesh.measure(4), mesh.measure("*")]).toEqual([1, 1, 4]);
    expect(mesh.groups.length).toBe(1);
  });

  test("a node of no cell is dropped, and its group says so when chosen", async () => {
    const mesh = await readGmsh(sample("stray-node"));
    expect(mesh.vertexCount).toBe(5);
    expect(() => mesh.select(7, 0)).toThrow(/touches no cell/);
    expect(warnings).toEqual([expect.stringContaining("Physical Point 7")]);
  });

  test("an edge across the cells is left out, with a warning", async () => {
    const mesh = await read(msh2(SQUARE, [...HALVES, [1, 5, 2, 4], [1, 5, 1, 2]]));
    expect(mesh.measure(5)).toBe(1);
    expect(warnings).toEqual([expect.stringContaining("Part of Physical Curve 5")]);
  });

  test("cuts between partitions and ghost cells are left out", async () => {
    const mesh = await read(`$MeshFormat\n4.1 0 8\n$EndMeshFormat
$PartitionedEntities\n2\n1\n9 1\n0 1 1 0
5 2 1 2 1 2 0 0 0 1 1 0 1 3 0\n2 2 1 1 1 0 0 0 1 1 0 1 3 0\n$EndPartitionedEntities
$Nodes\n1 4 1 4\n2 2 0 4\n1 2 3 4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n$EndNodes
$Elements\n3 3 1 3\n1 5 1 1\n1 1 3\n2 2 2 1\n2 1 2 3\n2 9 2 1\n3 1 3 4\n$EndElements\n`);
    expect(mesh.measure()).toBe(0.5);
    expect(mesh.groups).toEqual([{ dimension: 2, tag: 3, members: Int32Array.of(0) }]);
  });
});

test("cells of both orientations add up", async () => {
  const square = await readGmsh(sample("opposite-loops"));
  const measures = [undefined, "box", "interface", "*"].map((name) => square.measure(name));
  expect(measures).toEqual([1, 0.04, 0.8, 4].map((measure) => expect.closeTo(measure, 12)));
  const cube = await readGmsh(sample("inverted-cube"));
  expect([cube.measure(), cube.measure("*")]).toEqual([
    expect.closeTo(1, 12),
    expect.closeTo(6, 12),
  ]);
});

describe("meshes in space", () => {
  test("a plane of constant y keeps x, and z becomes y", async () => {
    const mesh = await read(
      msh2(
        SQUARE.map(([x, y]) => [x + 1, 5, 2 * y]),
        HALVES,
      ),
    );
    expect([...mesh.coordinates]).toEqual([1, 0, 2, 0, 2, 2, 1, 2]);
    expect(warnings).toEqual([expect.stringContaining("y along (0, 0, 1)")]);
  });

  test("a tilted plane keeps its lengths", async () => {
    // (2, 1, 2) and (1, 2, −2) are orthogonal, and 3 long.
    const nodes = SQUARE.map(([u, v]) => [2 * u + v, u + 2 * v, 7 + 2 * u - 2 * v]);
    const mesh = await read(msh2(nodes, HALVES));
    expect([mesh.measure(), mesh.measure("*")]).toEqual([
      expect.closeTo(9, 12),
      expect.closeTo(12, 12),
    ]);
  });

  test("a straight line in any direction is an interval", async () => {
    const mesh = await read(
      msh2(
        [
          [0, 0],
          [3, 4],
          [6, 8],
        ],
        [
          [1, 1, 1, 2],
          [1, 1, 3, 2],
        ],
      ),
    );
    expect([mesh.dimension, mesh.measure()]).toEqual([1, expect.closeTo(10, 12)]);
  });

  test.each([
    [
      msh2(SQUARE, [
        [1, 1, 1, 2],
        [1, 1, 2, 3],
      ]),
      /no 2D cells.*Physical Surface/,
    ],
    [
      msh2(
        [
          [0, 0],
          [2, 0],
          [1, 1],
        ],
        [[8, 1, 1, 2, 3]],
      ),
      /no 2D cells/,
    ],
    [msh2(SQUARE.with(3, [0, 1, 1e-3]), HALVES), /not lie in one plane.*Physical Volume/],
    [msh2(SQUARE, [[15, 1, 1]]), /only points/],
  ])("refusal %#", async (file, message) => {
    await expect(read(file)).rejects.toThrow(message);
  });
});
