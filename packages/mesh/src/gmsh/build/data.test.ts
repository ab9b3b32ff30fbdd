import { expect, test } from "vitest";
import { lattice, mapPoint } from "../../core/index.ts";
import { readGmsh, readGmshFile } from "../read.ts";
import { collectWarnings, msh2 } from "../testing/reading.ts";

const warnings = collectWarnings();
const NODES = [
  [1, 1],
  [0, 0],
  [1, 0],
  [0, 1],
  [0.5, 0],
  [1, 0.5],
  [0.5, 0.5],
  [0, 0.5],
  [0.5, 1],
];
const CURVED = [
  [9, 1, 3, 1, 2, 6, 7, 5],
  [9, 1, 4, 1, 2, 9, 7, 8],
];
const STRAIGHT = CURVED.map(([, group, a, b, c]) => [2, group, a, b, c]);
const atNode = (tag) => NODES[tag - 1][0] ** 2 + 3 * NODES[tag - 1][1];

function view(kind, rows, { components = 1, step = 0, partition = 0 } = {}) {
  const header = ["1", '"u"', "1", step / 2, "4", step, components, rows.length, partition];
  return `$${kind}\n${[...header, ...rows.map((row) => row.join(" "))].join("\n")}\n$End${kind}\n`;
}

const load = (elements, ...views) =>
  readGmshFile(Buffer.from(msh2(NODES, elements, views.join(""))));

test.each([
  [
    "node data on curved cells",
    CURVED,
    view(
      "NodeData",
      NODES.map((_, k) => [k + 1, atNode(k + 1)]),
    ),
  ],
  [
    "quadratic element-node data on straight cells",
    STRAIGHT,
    view(
      "ElementNodeData",
      CURVED.map(([, , ...nodes], k) => [k + 1, 6, ...nodes.map(atNode)]),
    ),
  ],
])("%s follows the mesh's own node order", async (_, elements, section) => {
  const { mesh, data } = await load(elements, section);
  const here = new Float64Array(2);
  const wanted = [0, 1].flatMap((cell) =>
    lattice(2, 2).map(([, u, v]) => {
      mapPoint(mesh, cell, [u / 2, v / 2], here);
      return here[0] ** 2 + 3 * here[1];
    }),
  );
  expect(data).toMatchObject([
    { location: "cellNode", order: 2, values: Float64Array.from(wanted) },
  ]);
});

test("data at the corners of curved cells is linear", async () => {
  const { data } = await load(
    CURVED,
    view("NodeData", [
      [4, 8],
      [1, 5],
      [2, 6],
      [3, 7],
    ]),
  );
  expect(data).toMatchObject([{ location: "vertex", values: Float64Array.of(5, 6, 7, 8) }]);
});

test("both halves of a quadrilateral take its value", async () => {
  const { data } = await load(
    [[3, 1, 2, 3, 1, 4]],
    view("ElementData", [[1, 4, 5, 6]], { components: 3 }),
  );
  expect(data).toMatchObject([{ location: "cell", values: Float64Array.of(4, 5, 6, 4, 5, 6) }]);
});

test("partitions of a step are joined, and a gap is zero with a warning", async () => {
  const { data } = await load(
    STRAIGHT,
    view("ElementData", [[2, 20]], { partition: 1 }),
    view("ElementData", [[1, 10]], { partition: 2 }),
    view("ElementData", [[2, 30]], { step: 1 }),
  );
  expect(data.map(({ time, values }) => [time, ...values])).toEqual([
    [0, 10, 20],
    [0.5, 0, 30],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/"u" \(step 1\) covers part of the mesh/)]);
});

test("damaged data stops only those who ask for data", async () => {
  const file = Buffer.from(
    msh2(
      NODES,
      STRAIGHT,
      view("ElementData", [
        [1, "nan"],
        [2, 0],
      ]),
    ),
  );
  await expect(readGmshFile(file)).rejects.toThrow(/\$ElementData, line \d+: expected a finite/);
  expect((await readGmsh(file)).cellCount).toBe(2);
});
