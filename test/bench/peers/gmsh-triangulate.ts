// gmsh meshes a plate with a hole by its default algorithm. Its own clock leaves out the writing.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";

const size = Number(process.argv[2]);
writeFileSync(
  "plate.geo",
  `SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 1};
Disk(2) = {1, 0.5, 0, 0.2};
BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
Mesh.MeshSizeMin = ${size};
Mesh.MeshSizeMax = ${size};
`,
);
const log = execFileSync("gmsh", ["plate.geo", "-2", "-bin", "-o", "plate.msh"], {
  encoding: "utf8",
});
const seconds = Number(/Done meshing 2D \(Wall \S+, CPU ([\d.]+)s\)/.exec(log)?.[1]);
// gmsh counts the boundary edges among its elements.
const elements = Number(/\d+ nodes (\d+) elements/.exec(log)?.[1]);
const boundaryEdges = (6 + 2 * Math.PI * 0.2) / size;
const cellCount = Math.round(elements - boundaryEdges);
console.log(JSON.stringify({ cellCount, figures: { "meshing seconds": seconds } }));
