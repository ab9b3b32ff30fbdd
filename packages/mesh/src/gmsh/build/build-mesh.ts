import { InputError, warn } from "@weakform/diagnostics";
import {
  type CurvedCells,
  type Group,
  Mesh,
  range,
  representatives,
  validateMesh,
} from "../../core/index.ts";
import { requireCellCount } from "../../core/size-limit.ts";
import { GROUP_KINDS, SIMPLICES } from "../elements/shapes.ts";
import type { ElementBlock, MshContents } from "../parse/contents.ts";
import { numberCells, parentsOf, TwinFinder } from "./cells.ts";
import { meshAxes, project } from "./flatten.ts";
import type { PointSet } from "./frame.ts";
import { cellGroups, groupedBlocks, lowerGroups, warnOfUnusedNames } from "./groups.ts";
import { warnOfLoosePieces } from "./loose-pieces.ts";
import { type Placement, periodicLinks } from "./periodic.ts";
import { type CellOrigins, sampleCells } from "./sample.ts";
import { screenTriangles } from "./screen.ts";
import { simplexCount, splitElements } from "./split.ts";
import { numberVertices, usedNodes } from "./vertices.ts";

/** How to turn a file into a mesh. */
export interface BuildOptions {
  /** What messages call the file. */
  readonly label: string;
  readonly scale: number;
  readonly axisymmetric: boolean;
}

/**
 * Makes a checked mesh of the elements of highest dimension; the others only mark groups.
 * `origins` traces its cells back to the file, for those who need that.
 */
export function buildMesh(
  contents: MshContents,
  options: BuildOptions,
): { mesh: Mesh; axes: number[][]; origins: () => CellOrigins } {
  const { label, axisymmetric } = options;
  const { dimension, order, blocks } = cellBlocks(contents, label);
  const placement = placeVertices(contents, blocks, options);
  const { vertices, coordinates } = placement;
  const periodic = periodicLinks(contents, placement);
  const representative = representatives(vertices.nodes.length, periodic);
  const context = { dimension, coordinates, vertices, representative };
  const simplices = splitElements(blocks, dimension, context);
  const shape = { dimension, coordinates, cells: simplices.vertices, periodic, axisymmetric };

  const edgeEnds = (): Int32Array => splitElements(groupedBlocks(contents, 1), 1, context).vertices;
  const edges = dimension === 2 && order === 1 ? screenTriangles(shape, edgeEnds()) : undefined;
  const cells = numberCells(simplices, blocks, edges ? undefined : new TwinFinder(shape));
  const originsOf = (cellVertices: Int32Array): CellOrigins => {
    const parents = parentsOf(simplices, cells.simplexOfCell);
    return { dimension, blocks, vertices, cells: { ...parents, vertices: cellVertices } };
  };
  const curved =
    order > 1 ? curvedCells(contents, placement, originsOf(cells.vertices), order) : undefined;

  // Groups of facets are found through the mesh's own topology, so the list is filled afterwards.
  const groups: Group[] = [];
  const mesh = new Mesh({ ...shape, cells: cells.vertices, curved, groups });
  if (!edges) validate(mesh, label);
  const finders = [mesh.topology, edges ?? mesh.topology, mesh.topology].slice(0, dimension);
  const lower = finders.flatMap((finder, k) => lowerGroups(contents, k, context, finder));
  const upper = cellGroups(contents, blocks, simplices, cells.cellOfSimplex);
  for (const group of [...lower, ...upper]) groups.push(group);

  warnOfUnusedNames(contents, groups);
  warnOfMissingCells(contents, dimension, label);
  warnOfSplits(blocks, mesh, label);
  if (blocks.some(({ entity }) => entity !== blocks[0].entity)) warnOfLoosePieces(mesh, label);
  return { mesh, axes: placement.axes, origins: () => originsOf(mesh.cells) };
}

function nodesOf({ positions }: MshContents, members: Int32Array): PointSet {
  return { coordinates: positions, width: 3, members };
}

function placeVertices(
  contents: MshContents,
  blocks: readonly ElementBlock[],
  { label, scale }: BuildOptions,
): Placement {
  const vertices = numberVertices(contents, blocks);
  const straight = blocks.every(({ type }) => type.order === 1);
  const used = straight ? vertices.nodes : usedNodes(contents, blocks, "all");
  const axes = meshAxes(nodesOf(contents, used), blocks[0].type.shape.dimension, label);
  const coordinates = project(nodesOf(contents, vertices.nodes), axes, scale);
  return { vertices, coordinates, axes, scale };
}

function curvedCells(
  contents: MshContents,
  { axes, scale }: Placement,
  origins: CellOrigins,
  order: number,
): CurvedCells {
  const components = axes.length;
  const values = project(nodesOf(contents, range(contents.nodeTags.length)), axes, scale);
  const start = ({ type, nodes }: ElementBlock, element: number, node: number): number =>
    nodes[element * type.nodes.length + node] * components;
  return { order, nodes: sampleCells(origins, order, { components, values, start }) };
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
