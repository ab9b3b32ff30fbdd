import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onWarning } from "@weakform/diagnostics";
import { afterAll, afterEach, beforeEach, expect } from "vitest";
import { groupMeasure, type Mesh } from "../../core/index.ts";
import { checkMesh } from "../../testing/check-mesh.ts";
import { type GmshOptions, readGmsh } from "../read.ts";

/** Collects the warnings of each test in the list that it returns. */
export function collectWarnings(): string[] {
  const warnings: string[] = [];
  let restore = () => {};
  beforeEach(() => {
    warnings.length = 0;
    restore = onWarning((message) => warnings.push(message));
  });
  afterEach(() => restore());
  return warnings;
}

/** A folder that lasts for one test file. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "weakform-gmsh-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Reads a file's text or bytes, and checks the mesh. */
export async function read(file: string | Uint8Array, options?: GmshOptions): Promise<Mesh> {
  const mesh = await readGmsh(typeof file === "string" ? Buffer.from(file) : file, options);
  checkMesh(mesh);
  return mesh;
}

/** A mesh of meshes/samples. */
export function sample(name: string): URL {
  return new URL(`../../../../../meshes/samples/${name}.msh`, import.meta.url);
}

/** MSH 2.2 text. Nodes are numbered from 1, and an element is [type, group, ...nodes]. */
export function msh2(nodes: number[][], elements: number[][], rest = ""): string {
  const nodeLines = nodes.map(([x, y = 0, z = 0], k) => `${k + 1} ${x} ${y} ${z}\n`);
  const elementLines = elements.map(
    ([type, group, ...corners], k) => `${k + 1} ${type} 2 ${group} ${group} ${corners.join(" ")}\n`,
  );
  return (
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodes.length}\n${nodeLines.join("")}$EndNodes\n` +
    `$Elements\n${elements.length}\n${elementLines.join("")}$EndElements\n${rest}`
  );
}

/** What two meshes share if they differ in numbering and round-off only. */
export function fingerprint(mesh: Mesh, withNames = true) {
  const rounded = (value: number) => Number(value.toFixed(9)) + 0;
  const { dimension, order, coordinates, cells } = mesh;
  const place = (vertex: number) =>
    Array.from(coordinates.subarray(vertex * dimension, (vertex + 1) * dimension), rounded).join();
  const cellAt = (cell: number) =>
    Array.from(cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1)), place);
  return {
    dimension,
    order,
    vertexCount: mesh.vertexCount,
    cells: Array.from({ length: mesh.cellCount }, (_, cell) =>
      cellAt(cell).sort().join(" "),
    ).sort(),
    measure: rounded(mesh.measure()),
    groups: mesh.groups.map((group) => [
      group.dimension,
      group.tag,
      withNames ? group.name : undefined,
      group.members.length,
      rounded(groupMeasure(mesh, group)),
    ]),
    boundaryFacets: mesh.topology.boundaryFacets.length,
  };
}

/** Expects the same numbering, shape, groups and periodic sides. */
export function expectSameMesh(found: Mesh, wanted: Mesh): void {
  const groupsOf = (mesh: Mesh) =>
    mesh.groups
      .map((group) => ({ ...group, members: mesh.entitiesOf(group).slice().sort() }))
      .sort((a, b) => a.dimension - b.dimension || a.tag - b.tag);
  const close = (values: ArrayLike<number> = []) =>
    Array.from(values, (value) => expect.closeTo(value, 13));
  expect(found.coordinates.map((value) => value + 0)).toEqual(wanted.coordinates.map((v) => v + 0));
  expect(found.cells).toEqual(wanted.cells);
  expect(Array.from(found.curved?.nodes ?? [])).toEqual(close(wanted.curved?.nodes));
  expect(groupsOf(found)).toEqual(groupsOf(wanted));
  expect(found.topology.boundaryFacets).toEqual(wanted.topology.boundaryFacets);
  expect(found.periodic.length).toBe(wanted.periodic.length);
  for (const [k, { translation, rotation }] of wanted.periodic.entries()) {
    expect(Array.from(found.periodic[k].translation)).toEqual(close(translation));
    expect(Array.from(found.periodic[k].rotation ?? [])).toEqual(close(rotation));
  }
}
