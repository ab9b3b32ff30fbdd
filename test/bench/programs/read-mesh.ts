// With a file, times one read of it. Without, has gmsh make the files and reads each in a new process.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { readGmsh } from "@weakform/mesh";

/** Cell sizes that give a little over 10⁵ and 10⁶ triangles. */
const SIZES = { small: 0.0051, large: 0.00161 };

interface Reading {
  readonly seconds: number;
  readonly kibibytes: number;
  readonly cells: number;
}

async function timeRead(file: string): Promise<Reading> {
  const [start, before] = [performance.now(), process.resourceUsage().maxRSS];
  const mesh = await readGmsh(file);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, kibibytes: process.resourceUsage().maxRSS - before, cells: mesh.cellCount };
}

function makeFiles(name: string, size: number): void {
  if (existsSync(`${name}-binary.msh`)) return;
  const script = `SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1};
    Physical Surface("plate") = {1}; Physical Curve("rim") = {1:4};
    Mesh.Algorithm = 5; Mesh.MeshSizeMax = ${size}; Mesh 2;
    Save "${name}-text.msh"; Mesh.Binary = 1; Save "${name}-binary.msh";\n`;
  writeFileSync(`${name}.geo`, script);
  execFileSync("gmsh", [`${name}.geo`, "-v", "1", "-parse_and_exit"]);
}

function timeAll(): object {
  for (const [name, size] of Object.entries(SIZES)) makeFiles(name, size);
  const figures: Record<string, number> = {};
  const cells: Record<string, number> = {};
  for (const kind of ["text", "binary"]) {
    const [small, large] = Object.keys(SIZES).map((name): Reading => {
      const output = execFileSync(process.execPath, [process.argv[1], `${name}-${kind}.msh`]);
      return JSON.parse(output.toString());
    });
    figures[`${kind} seconds`] = large.seconds;
    figures[`${kind} time growth`] = large.seconds / small.seconds;
    figures[`${kind} memory growth`] = large.kibibytes / small.kibibytes;
    cells[kind] = large.cells;
  }
  return { figures, cells };
}

const [file] = process.argv.slice(2);
console.log(JSON.stringify(file ? await timeRead(file) : timeAll()));
