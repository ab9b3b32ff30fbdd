import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeGmsh } from "@weakform/io";
import { groupMeasure, lattice, mapPoint, readGmsh, readGmshFile } from "@weakform/mesh";
import { describe, expect, test, vi } from "vitest";
import { elementType } from "../../packages/mesh/src/gmsh/elements/element-types.ts";
import {
  collectWarnings,
  expectSameMesh,
  fingerprint,
  read,
  scratchFolder,
} from "../../packages/mesh/src/gmsh/testing/reading.ts";

const folder = scratchFolder();
const warnings = collectWarnings();
let files = 0;

function save(text, name = `${++files}.geo`) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Runs a script with gmsh's Python module, and gives what it assigns to `result`. */
function python(script, ...args) {
  const program = `import gmsh, json, sys
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
mesh, result = gmsh.model.mesh, None
${script}
print(json.dumps(result))`;
  return JSON.parse(execFileSync("/usr/bin/python3", ["-c", program, ...args]).toString());
}

/** The bytes that gmsh saves for a geometry. */
function meshed(geometry, options = "") {
  const output = join(folder, `${++files}.msh`);
  execFileSync("gmsh", [
    save(`${geometry}\n`),
    "-3",
    "-v",
    "1",
    ...options.split(" ").filter(Boolean),
    "-o",
    output,
  ]);
  return readFileSync(output);
}

const DISK = `SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1}; Rectangle(2) = {-0.3, -0.3, 0, 0.6, 0.6};
BooleanFragments{ Surface{1, 2}; Delete; }{}
Mesh.MeshSizeMax = 0.3;
Physical Surface("core", 1) = {2}; Physical Surface("outer ring", 2) = {3};
Physical Curve("rim", 1) = CombinedBoundary{ Surface{:}; };
Physical Curve(7) = Boundary{ Surface{2}; };
Physical Point("pin", 3) = Point In BoundingBox{0.2, 0.2, -1, 0.4, 0.4, 1};`;

const BALL = `SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.6;
Physical Volume("ball", 1) = {1}; Physical Surface("skin", 1) = {1};`;

const SQUARE = `Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.3};
Point(3) = {1, 1, 0, 0.3}; Point(4) = {0, 1, 0, 0.3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};`;

/** A quarter of the ring between radii 1 and 2. */
const SECTOR = `Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {2, 1, 5};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1}; Mesh.MeshSizeMax = 0.4;`;
const TURN = "Rotate {{0, 0, 1}, {0, 0, 0}, Pi / 2};";
const PERIODIC_SECTOR = `${SECTOR} Periodic Curve{3} = {1} ${TURN}`;

const PERIODIC_CUBE = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};
MeshSize{ PointsOf{ Volume{1}; } } = 0.34;
Periodic Surface{2} = {1} Translate {1, 0, 0}; Periodic Surface{4} = {3} Translate {0, 1, 0};`;

const FORMATS = ["msh22", "msh22 -bin", "msh40", "msh41", "msh41 -bin"].map((f) => `-format ${f}`);

test("every Lagrange element has gmsh's shape, order and nodes", () => {
  const codes = Array.from({ length: 140 }, (_, code) => code).filter(elementType);
  // gmsh has no basis for these orders of prism, so it cannot describe them.
  const described = codes.filter(
    (code) => elementType(code).order < 3 || elementType(code).shape.name !== "prism",
  );
  const properties = python(
    `result = [[p[1], p[2], list(p[4])] for p in map(mesh.getElementProperties, json.loads(sys.argv[1]))]`,
    JSON.stringify(described),
  );
  const centred = { line: [0], quadrilateral: [0, 1], hexahedron: [0, 1, 2], prism: [2] };
  for (const [k, code] of described.entries()) {
    const { shape, order, nodes } = elementType(code);
    if (shape.dimension === 0) continue;
    const reference = nodes.flatMap((node) =>
      node.slice(0, shape.dimension).map((part, axis) => {
        if (shape.name === "pyramid" && axis < 2) return (2 * part + node[2]) / order - 1;
        return centred[shape.name]?.includes(axis) ? (2 * part) / order - 1 : part / order;
      }),
    );
    const wanted = [shape.dimension, order, reference.map((value) => expect.closeTo(value, 12))];
    expect(properties[k], `type ${code}`).toEqual(wanted);
  }
});

describe.each([
  ["a disk", DISK],
  ["a curved disk", `${DISK} Mesh.ElementOrder = 3;`],
  ["a curved ball", `${BALL} Mesh.ElementOrder = 2;`],
])("%s is the same mesh", (_, geometry) => {
  const reference = read(meshed(geometry, "-format msh41 -bin"));
  const options = ["", "-save_parametric", "-part 3", "-part 3 -part_ghosts -save_parametric"];

  test.each(FORMATS.flatMap((format) => options.map((option) => `${format} ${option}`)))(
    "with %s",
    async (option) => {
      expect(fingerprint(await read(meshed(geometry, option)))).toEqual(
        fingerprint(await reference),
      );
    },
  );

  test.each(["msh40", "msh41", "msh41 -bin"])("with all elements saved in %s", async (format) => {
    const mesh = await read(meshed(geometry, `-save_all -format ${format}`));
    expect(fingerprint(mesh)).toEqual(fingerprint(await reference));
  });

  test("in MSH 1, which has no names", async () => {
    const mesh = await read(meshed(geometry, "-format msh1"));
    expect(fingerprint(mesh)).toEqual(fingerprint(await reference, false));
  });
});

test.each(FORMATS)("overlapping and reversed groups survive %s", async (format) => {
  const groups = `Physical Surface("a") = {1}; Physical Surface("b") = {-1};
    Physical Curve("two") = {1, -2}; Physical Curve("three") = {2, 3, 4};`;
  const mesh = await read(meshed(SQUARE + groups, format));
  const measures = [undefined, "a", "b", "two", "three", "*"].map((group) => mesh.measure(group));
  expect(measures).toEqual([1, 1, 1, 2, 3, 4].map((value) => expect.closeTo(value, 12)));
});

test("MSH 2 with all elements saved warns that it lost the groups", async () => {
  await read(meshed(DISK, "-save_all -format msh22"));
  expect(warnings).toEqual([expect.stringMatching(/"rim".*save as MSH 4.1/)]);
});

test("groups on the boundary alone are refused with the missing group", async () => {
  const outline = meshed(`${SQUARE} Physical Curve("wall") = {1:4};`);
  await expect(read(outline)).rejects.toThrow(/no 2D cells.*Physical Surface/);
  const skin = meshed(BALL.replace(/Physical Volume[^;]*;/, ""));
  await expect(read(skin)).rejects.toThrow(/no 3D cells.*Physical Volume/);
});

describe("a curved sector has the measures of the true shape", () => {
  const solid = (layers) => `Extrude {0, 0, 1} { Surface{1}; ${layers} }`;
  const structured =
    "Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 6; Transfinite Surface{1};";
  const shapes = {
    triangles: [2, ""],
    quadrilaterals: [2, "Recombine Surface{1};"],
    tetrahedra: [3, solid("")],
    prisms: [3, solid("Layers{2}; Recombine;")],
    hexahedra: [3, `Recombine Surface{1}; ${solid("Layers{2}; Recombine;")}`],
    pyramids: [3, `${structured} Recombine Surface{1}; ${solid("")}`],
  };
  const cases = Object.keys(shapes).flatMap((shape) =>
    [2, 3, 4].flatMap((order) => [0, 1].map((incomplete) => [shape, order, incomplete])),
  );

  test.each(cases)("in %s of order %i, incomplete: %i", async (shape, order, incomplete) => {
    const [dimension, recipe] = shapes[shape];
    const kind = dimension === 2 ? "Curve" : "Surface";
    const mesh = await read(
      meshed(`${SECTOR} ${recipe} Physical ${kind}("skin") = {${kind}{:}};
        Mesh.SaveAll = 1; Mesh.ElementOrder = ${order}; Mesh.SecondOrderIncomplete = ${incomplete};`),
    );
    const [area, perimeter] = [0.75 * Math.PI, 2 + 1.5 * Math.PI];
    const skin = dimension === 2 ? perimeter : perimeter + 2 * area;
    expect(mesh.order).toBe(order);
    // Arcs of 0.4 radians err by about 1e-4 at order 2 or 3, and by 1e-2 when straight.
    expect(mesh.measure() / area).toBeCloseTo(1, 3.5);
    expect(mesh.measure("*") / skin).toBeCloseTo(1, 3.5);
    expect(mesh.select("skin", dimension - 1)).toEqual(mesh.topology.boundaryFacets);
  });
});

test("hexahedra cut from tetrahedra split into a conforming mesh", async () => {
  const mesh = await read(
    meshed(`${PERIODIC_CUBE.split("Periodic")[0]} Mesh.SubdivisionAlgorithm = 2;`),
  );
  expect([mesh.measure(), mesh.measure("*")]).toEqual([
    expect.closeTo(1, 10),
    expect.closeTo(6, 10),
  ]);
});

describe.each(FORMATS)("periodic sides are joined with %s", (format) => {
  const rim = "Physical Surface(1) = {1}; Physical Curve(1) = {1:4};";
  test.each([
    ["a torus", `${SQUARE} Periodic Curve{2} = {4}; Periodic Curve{3} = {1};`, 0],
    ["a refined strip", `${SQUARE} ${rim} Periodic Curve{2} = {4}; Mesh 2; RefineMesh;`, 2],
    ["a curved sector", `${PERIODIC_SECTOR} Mesh.ElementOrder = 4;`, 1.5 * Math.PI],
    ["a cube", PERIODIC_CUBE, 2],
    [
      "a cube of hexahedra",
      `${PERIODIC_CUBE} Transfinite Curve{:} = 4; Transfinite Surface{:}; Recombine Surface{:};
      Transfinite Volume{1};`,
      2,
    ],
  ])("in %s", async (_, geometry, boundary) => {
    const mesh = await read(meshed(geometry, format));
    expect(mesh.topology.boundaryFacets.length && mesh.measure("*")).toBeCloseTo(boundary, 5);
  });
});

test.each([
  [
    "when their elements are not saved",
    `${SQUARE} Physical Surface(1) = {1}; Periodic Curve{2} = {4};`,
    "",
  ],
  ["across partitions", PERIODIC_CUBE, "-part 3"],
])("periodic sides are joined %s", async (_, geometry, option) => {
  expect((await read(meshed(geometry, option))).measure("*")).toBeCloseTo(2, 10);
});

describe.each([2.2, 4.1])("views saved in MSH %d", (version) => {
  test.each([0, 1])("land on the mesh, binary: %i", async (binary) => {
    const path = join(folder, `${++files}.msh`);
    python(
      `gmsh.open(sys.argv[1]); mesh.generate(2); mesh.setOrder(3)
gmsh.option.setNumber("Mesh.MshFileVersion", ${version})
gmsh.option.setNumber("Mesh.Binary", ${binary})
gmsh.write(sys.argv[2])
gmsh.option.setNumber("PostProcessing.SaveMesh", 0)
nodes = list(mesh.getNodes()[0])
cells = list(mesh.getElementsByType(21)[0])
at = lambda node: list(mesh.getNode(node)[0])
of = lambda cell: mesh.getElement(cell)[1]
for kind, tags, values, components in [
    ("NodeData", nodes, [at(node) for node in nodes], 3),
    ("ElementNodeData", cells, [[at(node)[1] for node in of(cell)] for cell in cells], 1),
    ("ElementData", cells, [[sum(at(node)[0] for node in of(cell)[:3])] for cell in cells], 1),
]:
    view = gmsh.view.add(kind)
    gmsh.view.addModelData(view, 0, gmsh.model.getCurrent(), kind, tags, values, 0.5, components)
    gmsh.view.write(view, sys.argv[2], True)`,
      save(`${SECTOR}\n`),
      path,
    );
    const { mesh, data } = await readGmshFile(path);
    expect(data.map(({ location, order, time }) => [location, order, time])).toEqual([
      ["cellNode", 3, 0.5],
      ["cellNode", 3, 0.5],
      ["cell", 0, 0.5],
    ]);
    const points = lattice(2, 3);
    const here = new Float64Array(2);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      let cornerSum = 0;
      for (const [node, [, u, v]] of points.entries()) {
        mapPoint(mesh, cell, [u / 3, v / 3], here);
        const place = cell * points.length + node;
        expect(data[0].values[3 * place]).toBeCloseTo(here[0], 12);
        expect(data[1].values[place]).toBeCloseTo(here[1], 12);
        if (node < 3) cornerSum += here[0];
      }
      expect(data[2].values[cell]).toBeCloseTo(cornerSum, 12);
    }
  });
});

test.each([
  ["a disk", DISK, 0],
  ["a curved ball", `${BALL} Mesh.ElementOrder = 4;`, 0],
  ["a curved periodic sector", `${PERIODIC_SECTOR} Mesh.ElementOrder = 3;`, 1],
  ["a periodic cube", PERIODIC_CUBE, 2],
])("gmsh reads %s as we wrote it", async (_, geometry, links) => {
  const mesh = await read(meshed(geometry));
  const path = join(folder, `${++files}.msh`);
  await writeGmsh(path, mesh);
  expectSameMesh(await readGmsh(path), mesh);
  const found = python(
    `gmsh.logger.start(); gmsh.open(sys.argv[1])
# Debian's build says of any periodic file, also its own, that it lacks the ANN library.
complaints = [line for line in gmsh.logger.get() if not line.startswith("Info") and "ANN" not in line]
def measure(dimension, entities):
    total = 0
    for entity in entities:
        for kind in mesh.getElementTypes(dimension, entity):
            points, weights = mesh.getIntegrationPoints(kind, "Gauss16")
            volumes = mesh.getJacobians(kind, points, entity)[1]
            total += sum(weights[k % len(weights)] * volume for k, volume in enumerate(volumes))
    return total
top = gmsh.model.getDimension()
result = {
    "complaints": complaints,
    "measure": measure(top, [tag for _, tag in gmsh.model.getEntities(top)]),
    "groups": [[d, tag, gmsh.model.getPhysicalName(d, tag),
                measure(d, gmsh.model.getEntitiesForPhysicalGroup(d, tag))]
               for d, tag in gmsh.model.getPhysicalGroups()],
    "pairs": [n for n in (len(mesh.getPeriodicNodes(*e)[1]) for e in gmsh.model.getEntities()) if n],
}`,
    path,
  );
  expect(mesh.periodic.length).toBe(links);
  expect(found).toEqual({
    complaints: [],
    measure: expect.closeTo(mesh.measure(), 8),
    groups: mesh.groups.map((group) => {
      const { dimension, tag, name = "" } = group;
      return [dimension, tag, name, expect.closeTo(groupMeasure(mesh, group), 8)];
    }),
    pairs: mesh.periodic.map(({ image }) => image.length),
  });
});

describe("a .geo file", () => {
  const script = `SetFactory("OpenCASCADE");
DefineConstant[ width = 1, shift = 0, label = "plate" ];
height = 2; // depth = 3;
Rectangle(1) = {shift, 0, 0, width, height};
Physical Surface(Str(label)) = {1};
`;

  test("takes numbers and text, whatever its name", async () => {
    const path = save(script, "-a b; $(c) 'é'.geo");
    const label = "a; b $(c)";
    const mesh = await readGmsh(path, {
      parameters: { width: 1.5, shift: -1e-3, label },
      scale: 2,
    });
    expect(mesh.measure(label)).toBeCloseTo(12, 10);
    expect(Math.min(...mesh.coordinates)).toBeCloseTo(-2e-3, 12);
    expect((await readGmsh(path)).measure("plate")).toBeCloseTo(2, 10);
  });

  test("passes on gmsh's errors", async () => {
    const broken = save(`${script}Line(9) = {1, 2;\n`);
    await expect(readGmsh(broken)).rejects.toThrow(/gmsh could not mesh.*line 6.*syntax error/s);
  });

  test("says how to get gmsh where it is missing", async () => {
    vi.stubEnv("PATH", folder);
    const attempt = readGmsh(save(script)).finally(() => vi.unstubAllEnvs());
    await expect(attempt).rejects.toThrow(/needs the gmsh program.*apt install gmsh/);
  });
});
