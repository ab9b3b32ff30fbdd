import { InputError, warn } from "@weakform/diagnostics";
import { type Group, Mesh, representatives, validateMesh } from "../../core/index.ts";
import { requireCellCount } from "../../core/size-limit.ts";
import { GROUP_KINDS, SIMPLICES } from "../elements/shapes.ts";
import type { ElementBlock, MshContents } from "../parse/contents.ts";
import { distinctCells } from "./cells.ts";
import { meshAxes, project } from "./flatten.ts";
import { cellGroups, lowerGroups, warnOfUnusedNames } from "./groups.ts";
import { periodicLinks } from "./periodic.ts";
import { type CellOrigins, sampleCells, sharedValues } from "./sample.ts";
import { simplexCount, splitElements } from "./split.ts";
import { gatherRows, numberVertices, usedNodes } from "./vertices.ts";

/** How to turn a file into a mesh. */
export interface BuildOptions {
  /** What messages call the file. */
  readonly label: string;
  readonly scale: number;
  readonly axisymmetric: boolean;
}

/** Makes a checked mesh of the elements of highest dimension; the others only mark groups. */
export function buildMesh(
  contents: MshContents,
  { label, scale, axisymmetric }: BuildOptions,
): { mesh: Mesh; origins: CellOrigins } {
  const { dimension, order, blocks } = cellBlocks(contents, label);
  const vertices = numberVertices(contents, blocks);
  const vertexCount = vertices.nodes.length;
  const members = order === 1 ? vertices.nodes : usedNodes(contents, blocks, "all");
  const axes = meshAxes({ coordinates: contents.positions, width: 3, members }, dimension, label);
  const positions = project(contents.positions, axes, scale);
  const coordinates = new Float64Array(vertexCount * dimension);
  gatherRows(positions, dimension, vertices.nodes, coordinates);

  const periodic = periodicLinks(contents, { vertices, coordinates, axes, scale });
  const representative = representatives(vertexCount, periodic);
  const context = { dimension, coordinates, vertexOfNode: vertices.ofNode, representative };
  const simplices = splitElements(blocks, dimension, context);
  const { cells, cellOfSimplex } = distinctCells(simplices, blocks, dimension + 1, vertexCount);
  const origins = { dimension, cells, blocks, vertices };
  const curved =
    order > 1
      ? { order, nodes: sampleCells(origins, order, sharedValues(positions, dimension)) }
      : undefined;

  // Groups of facets are found through the mesh's own topology, so the list is filled afterwards.
  const groups: Group[] = [];
  const shape = { dimension, coordinates, cells: cells.vertices, curved };
  const mesh = new Mesh({ ...shape, groups, periodic, axisymmetric });
  validate(mesh, label);
  for (let lower = 0; lower < dimension; lower++) {
    for (const group of lowerGroups(contents, lower, context, mesh.topology)) groups.push(group);
  }
  for (const group of cellGroups(contents, blocks, simplices, cellOfSimplex)) groups.push(group);
  warnOfUnusedNames(contents, groups);
  warnOfMissingCells(contents, dimension, label);
  warnOfSplits(blocks, mesh, label);
  return { mesh, origins: { ...origins, cells: { ...cells, vertices: mesh.cells } } };
}

function cellBlocks(
  contents: MshContents,
  label: string,
): { dimension: number; order: number; blocks: ElementBlock[] } {
  const dimension = contents.blocks.reduce((d, { type }) => Math.max(d, type.shape.dimension), 0);
  if (dimension === 0) {
    throw new InputError(
      `${label} has no cells, only points. Once any physical group is defined, gmsh saves only ` +
        "the elements of groups: add a Physical Curve, Physical Surface or Physical Volume.",
    );
  }
  const blocks = contents.blocks.filter(({ type }) => type.shape.dimension === dimension);
  requireCellCount(simplexCount(blocks));
  const order = blocks.reduce((highest, { type }) => Math.max(highest, type.order), 1);
  return { dimension, order, blocks };
}

function validate(mesh: Mesh, label: string): void {
  try {
    validateMesh(mesh);
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(`${label}: ${cause.message}`) : cause;
  }
}

function warnOfMissingCells(contents: MshContents, dimension: number, label: string): void {
  const wanted = contents.geometryDimension;
  if (wanted <= dimension) return;
  warn(
    `${label} has no ${wanted}D cells, though its geometry is ${wanted}D, and was read as a ` +
      `${dimension}D mesh. If that is not meant, add a Physical ${GROUP_KINDS[wanted]}.`,
  );
}

function warnOfSplits(blocks: readonly ElementBlock[], mesh: Mesh, label: string): void {
  const simplex = SIMPLICES[mesh.dimension];
  const shapes = new Set(blocks.map(({ type }) => type.shape));
  shapes.delete(simplex);
  if (shapes.size === 0) return;
  const names = new Intl.ListFormat("en").format([...shapes].map((shape) => shape.plural));
  warn(`${label} has ${names}, which were split into ${simplex.plural}.`);
}
