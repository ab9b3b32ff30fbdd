import { warn } from "@weakform/diagnostics";
import {
  describePoint,
  type GroupSelector,
  localEntities,
  type Mesh,
  oppositeVertex,
  range,
  representatives,
} from "../core/index.ts";
import { CellDual } from "./cell-dual.ts";
import type {
  BoundaryPieces,
  ControlVolumes,
  FacePieces,
  PieceOptions,
  VolumePieces,
} from "./control-volumes.ts";
import { gather, regionLabels } from "./region-labels.ts";

/**
 * A transmissibility between these multiples of a well-shaped cell's is round-off. gmsh places the
 * vertices of a grid to about 12 digits; the upper bound is tighter to spare very thin cells.
 */
const ROUND_OFF = { below: -1e-9, above: 1e-11 };

/** The control volumes round the vertices of a mesh, whose cells are taken as straight. */
export class MeshDual implements ControlVolumes {
  readonly mesh: Mesh;
  readonly count: number;
  readonly sites: Int32Array;
  readonly volumeOfVertex: Int32Array;
  readonly volumes: Float64Array;
  readonly faces: Int32Array;
  readonly transmissibilities: Float64Array;
  readonly distances: Float64Array;
  readonly negativeFaces: Int32Array;
  #hasWarned = false;

  constructor(mesh: Mesh) {
    const representative = representatives(mesh.vertexCount, mesh.periodic);
    this.mesh = mesh;
    this.sites = range(mesh.vertexCount).filter((vertex) => representative[vertex] === vertex);
    this.count = this.sites.length;
    const volumeOfSite = new Int32Array(mesh.vertexCount);
    for (let volume = 0; volume < this.count; volume++) volumeOfSite[this.sites[volume]] = volume;
    this.volumeOfVertex = representative.map((site) => volumeOfSite[site]);
    this.volumes = this.pieces().measures;
    const { corners, transmissibilities, distances } = this.facePieces();
    this.faces = corners.map((corner) => this.volumeOfVertex[mesh.cells[corner]]);
    this.transmissibilities = transmissibilities;
    this.distances = distances;
    this.negativeFaces = negativePlaces(transmissibilities);
  }

  pieces(regions?: GroupSelector, { split }: PieceOptions = {}): VolumePieces {
    const { mesh } = this;
    const width = mesh.dimension + 1;
    const labels = regionLabels(mesh, regions, split);
    const volumeOfCorner = mesh.cells.map((vertex) => this.volumeOfVertex[vertex]);
    const { pieceOfUse, firstUses } = gather(volumeOfCorner, this.count, labels);
    const measures = new Float64Array(firstUses.length);
    const dual = new CellDual(mesh);
    for (let cell = 0; cell < labels.length; cell++) {
      if (labels[cell] < 0) continue;
      dual.update(cell);
      for (let k = 0; k < width; k++) measures[pieceOfUse[cell * width + k]] += dual.volumes[k];
    }
    return { corners: firstUses, measures };
  }

  facePieces(regions?: GroupSelector, { split }: PieceOptions = {}): FacePieces {
    const pieces = facePieces(this.mesh, regionLabels(this.mesh, regions, split));
    this.#hasWarned ||= warnOfNegativeFaces(this.mesh, pieces);
    return pieces;
  }

  boundaryPieces(groups: GroupSelector | Int32Array, regions?: GroupSelector): BoundaryPieces {
    const { mesh } = this;
    const { dimension } = mesh;
    const chosen = groups instanceof Int32Array ? groups : mesh.select(groups, dimension - 1);
    const sides = sidesWithin(mesh, chosen, regions);
    const facetOfSide = mesh.topology.entities(dimension - 1).ofCell;
    const corners = new Int32Array(sides.length * dimension);
    const facets = new Int32Array(corners.length);
    const measures = new Float64Array(corners.length);
    const dual = new CellDual(mesh);
    let piece = 0;
    for (const side of sides) {
      const local = side % (dimension + 1);
      dual.update((side - local) / (dimension + 1));
      for (const vertex of localEntities(dimension, dimension - 1)[local]) {
        corners[piece] = side - local + vertex;
        facets[piece] = facetOfSide[side];
        measures[piece++] = dual.facetPiece(oppositeVertex(dimension, local), vertex);
      }
    }
    return { corners, facets, measures, distances: new Float64Array(corners.length) };
  }
}

/** For each of the facets that touches the regions, its first side within them. */
function sidesWithin(mesh: Mesh, facets: Int32Array, regions?: GroupSelector): Int32Array {
  const labels = regionLabels(mesh, regions);
  const { facetSides } = mesh.topology;
  const isWithin = (side: number): boolean =>
    side >= 0 && labels[Math.floor(side / (mesh.dimension + 1))] >= 0;
  return facets
    .map((facet) => facetSides[isWithin(facetSides[2 * facet]) ? 2 * facet : 2 * facet + 1])
    .filter(isWithin);
}

function facePieces(mesh: Mesh, labels: Int32Array): FacePieces {
  const { count, ofCell } = mesh.topology.entities(1);
  const faceOfEdge = representatives(count, mesh.topology.periodicPairs(1));
  const faceOfUse = ofCell.map((edge) => faceOfEdge[edge]);
  const { pieceOfUse, firstUses } = gather(faceOfUse, count, labels);
  const { sums, lengths } = sumFaces(mesh, labels, pieceOfUse, firstUses.length);
  const kept = range(sums.length).filter((piece) => sums[piece] !== 0);
  const edges = localEntities(mesh.dimension, 1);
  const corners = new Int32Array(2 * kept.length).map((_, place) => {
    const use = firstUses[kept[place >> 1]];
    const cell = Math.floor(use / edges.length);
    return cell * (mesh.dimension + 1) + edges[use % edges.length][place & 1];
  });
  const keep = (values: Float64Array): Float64Array =>
    new Float64Array(kept.length).map((_, place) => values[kept[place]]);
  return { corners, transmissibilities: keep(sums), distances: keep(lengths) };
}

/** The transmissibility of each piece, with round-off set to zero, and the length of its edge. */
function sumFaces(
  mesh: Mesh,
  labels: Int32Array,
  pieceOfUse: Int32Array,
  count: number,
): { sums: Float64Array; lengths: Float64Array } {
  const [sums, lengths, least, most] = Array.from({ length: 4 }, () => new Float64Array(count));
  const perCell = pieceOfUse.length / labels.length;
  const dual = new CellDual(mesh);
  for (let cell = 0; cell < labels.length; cell++) {
    if (labels[cell] < 0) continue;
    dual.update(cell);
    for (let edge = 0; edge < perCell; edge++) {
      const piece = pieceOfUse[cell * perCell + edge];
      sums[piece] += dual.transmissibilities[edge];
      lengths[piece] = dual.lengths[edge];
      least[piece] += ROUND_OFF.below * dual.unit - dual.doubt;
      most[piece] += ROUND_OFF.above * dual.unit;
    }
  }
  for (let piece = 0; piece < count; piece++) {
    if (sums[piece] >= least[piece] && sums[piece] <= most[piece]) sums[piece] = 0;
  }
  return { sums, lengths };
}

function negativePlaces(values: Float64Array): Int32Array {
  return range(values.length).filter((place) => values[place] < 0);
}

/** Returns whether there were any. */
function warnOfNegativeFaces(mesh: Mesh, { corners, transmissibilities }: FacePieces): boolean {
  const negative = negativePlaces(transmissibilities);
  if (negative.length === 0) return false;
  const { dimension, coordinates, cells } = mesh;
  const worst = negative.reduce((a, b) => (transmissibilities[b] < transmissibilities[a] ? b : a));
  const [from, to] = Array.from(corners.subarray(2 * worst, 2 * worst + 2), (corner) =>
    describePoint(coordinates.subarray(cells[corner] * dimension, (cells[corner] + 1) * dimension)),
  );
  const remedy =
    dimension === 2
      ? "repairDelaunay(mesh) mends it."
      : "Use a box, the cells of given points or a finite element scheme.";
  warn(
    `${negative.length} of ${transmissibilities.length} Voronoi faces have a negative ` +
      `transmissibility, the worst (${transmissibilities[worst].toPrecision(3)}) between ${from} ` +
      `and ${to}. The mesh is not Delaunay up to its boundaries and interfaces, so finite volume ` +
      `schemes can give negative concentrations on it. ${remedy}`,
  );
  return true;
}
