import { expect, test } from "vitest";
import { integrate, l2Norm, readGmshFields, x, y } from "../index.ts";

const NODES = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
  [0.5, 0],
  [1, 0.5],
  [0.5, 0.5],
  [0.5, 1],
  [0, 0.5],
];
const CELLS = { 1: ["2 0 1 2 3", "2 0 3 4 1"], 2: ["9 0 1 2 3 5 6 7", "9 0 3 4 1 8 9 7"] };

const numbered = (lines) => [lines.length, ...lines.map((line, k) => `${k + 1} ${line}`)];

function view(kind, name, rows, { step = 0, time = 0, components = 1 } = {}) {
  return [
    `$${kind}`,
    1,
    `"${name}"`,
    1,
    time,
    3,
    step,
    components,
    ...numbered(rows),
    `$End${kind}`,
  ];
}

function atNodes(name, valuesAt, { order = 1, ...options } = {}) {
  const rows = NODES.slice(0, order === 1 ? 4 : 9).map((node) => [valuesAt(...node)].flat());
  return view(
    "NodeData",
    name,
    rows.map((row) => row.join(" ")),
    { components: rows[0].length, ...options },
  );
}

function read(views, { order = 1, place = (node) => [...node, 0], ...options } = {}) {
  const nodes = NODES.slice(0, order === 1 ? 4 : 9).map((node) => place(node).join(" "));
  const lines = [
    ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"],
    ["$Nodes", ...numbered(nodes), "$EndNodes"],
    ["$Elements", ...numbered(CELLS[order]), "$EndElements"],
    ...views,
  ];
  return readGmshFields(new TextEncoder().encode(`${lines.flat().join("\n")}\n`), options);
}

test("node data of each rank become Lagrange fields", async () => {
  const { fields } = await read([
    atNodes("T", (a, b) => a + 2 * b),
    atNodes("u", (a, b) => [b, -a, 0]),
    atNodes("G", (a, b) => [a, 2, 0, 3, b, 0, 0, 0, 0]),
  ]);
  expect(fields.T.element.name).toBe("lagrange(1)");
  expect(fields.T.at([0.5, 0.25])).toBeCloseTo(1, 14);
  expect(l2Norm(fields.u.minus([y, x.neg()]))).toBeLessThan(1e-14);
  expect(
    l2Norm(
      fields.G.minus([
        [x, 2],
        [3, y],
      ]),
    ),
  ).toBeLessThan(1e-14);
});

test("data on the nodes of quadratic cells are quadratic", async () => {
  const { fields } = await read([atNodes("q", (a, b) => a * b + a * a, { order: 2 })], {
    order: 2,
  });
  expect(fields.q.element.name).toBe("lagrange(2)");
  expect(l2Norm(fields.q.minus(x.times(y.plus(x))))).toBeLessThan(1e-14);
});

test("element data keep their jumps", async () => {
  const { fields } = await read([
    view("ElementData", "k", [2, 6]),
    view("ElementNodeData", "d", ["3 0 1 1", "3 11 10 10"]),
  ]);
  expect(integrate(fields.k.dx())).toBeCloseTo(4, 14);
  expect(fields.d.at([0.75, 0.25])).toBeCloseTo(0.75, 13);
  expect(fields.d.at([0.25, 0.75])).toBeCloseTo(10.25, 13);
});

test("an axisymmetric tensor keeps its hoop entry", async () => {
  const { fields } = await read([atNodes("s", () => [1, 2, 0, 3, 4, 0, 0, 0, 5])], {
    axisymmetric: true,
  });
  expect(fields.s.at([1, 0])).toEqual([
    [1, 2, 0],
    [3, 4, 0],
    [0, 0, 5],
  ]);
});

test("every step is kept, under any name", async () => {
  const name = "__proto__";
  const { fields, steps } = await read(
    [0, 1, 2].map((step) => atNodes(name, () => 10 + step, { step, time: step / 4 })),
  );
  expect(steps.map(({ time, field }) => [time, field.values[0]])).toEqual([
    [0, 10],
    [0.25, 11],
    [0.5, 12],
  ]);
  expect(Object.keys(fields)).toEqual([name]);
  expect(fields[name]).toBe(steps[2].field);
  expect(fields.constructor).toBeUndefined();
});

test("vectors and tensors turn with a mesh that is laid in from the y-z plane", async () => {
  const views = [atNodes("u", () => [0, 1, 2]), atNodes("T", () => [0, 0, 0, 0, 1, 2, 0, 3, 4])];
  const { fields } = await read(views, { place: (node) => [0, ...node] });
  expect(l2Norm(fields.u.minus([1, 2]))).toBeLessThan(1e-14);
  expect(
    l2Norm(
      fields.T.minus([
        [1, 2],
        [3, 4],
      ]),
    ),
  ).toBeLessThan(1e-14);
});
