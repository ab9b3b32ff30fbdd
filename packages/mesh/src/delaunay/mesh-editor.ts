import { describe, InputError } from "@weakform/diagnostics";
import { Mesh, type PeriodicLink } from "../core/index.ts";
import { membershipLabels } from "../voronoi/region-labels.ts";
import { EdgeCurves } from "./edge-curves.ts";
import { presentNumbering } from "./numbering.ts";
import type { Segment, Track } from "./segments.ts";
import { type GroupPlan, toMeshData } from "./to-mesh.ts";
import { next, Triangulation } from "./triangulation.ts";

/** Throws unless `mesh` is a mesh of triangles. */
export function requirePlaneMesh(owner: string, mesh: unknown): void {
  if (mesh instanceof Mesh && mesh.dimension === 2) return;
  const found = mesh instanceof Mesh ? `one of dimension ${mesh.dimension}` : describe(mesh);
  throw new InputError(`${owner} takes a two-dimensional mesh, but got ${found}.`);
}

/**
 * Opens a plane mesh as a triangulation, and closes that into a mesh with the same groups, periods
 * and curved walls. Outer edges, edges in groups and edges between regions become segments. The
 * old vertices keep their numbers.
 */
export class MeshEditor {
  readonly triangulation = new Triangulation();
  /** The track of each old edge that became a segment. */
  readonly tracks = new Map<number, Track>();
  readonly #mesh: Mesh;
  readonly #labels: Int32Array;

  /** With `keepCurves`, curved inner edges become segments too; otherwise they are straightened. */
  constructor(mesh: Mesh, { keepCurves }: { keepCurves: boolean }) {
    this.#mesh = mesh;
    this.#labels = membershipLabels(mesh);
    const halfEdges = this.#copyCells();
    const curves = new EdgeCurves(mesh);
    const groups = groupsOfEdges(mesh);
    const { facetSides } = mesh.topology;
    const segments = new Map<number, Segment>();
    for (let edge = 0; 2 * edge < facetSides.length; edge++) {
      const side = halfEdges[facetSides[2 * edge]];
      const twin = halfEdges[facetSides[2 * edge + 1]] ?? -1;
      const isKept =
        twin < 0 ||
        groups.has(edge) ||
        this.#labels[(side / 3) | 0] !== this.#labels[(twin / 3) | 0] ||
        (keepCurves && !curves.isStraight(edge));
      if (isKept) segments.set(edge, this.#addSegment(edge, curves, groups.get(edge) ?? []));
      this.triangulation.join(side, twin, isKept ? segments.size - 1 : -1);
    }
    for (const { source, image } of mesh.topology.periodicPairs(1)) {
      for (const [k, edge] of source.entries()) {
        const [one, other] = [segments.get(edge), segments.get(image[k])];
        if (one && other) [one.partner, other.partner] = [other, one];
      }
    }
  }

  /** The edited mesh. Curved cells may have become tangled, which is not checked. */
  close(): Mesh {
    const { triangulation } = this;
    const { groups, order, axisymmetric } = this.#mesh;
    const plans = groups.map(({ members, ...group }): GroupPlan => {
      if (group.dimension === 1) return group;
      if (group.dimension === 0) return { ...group, vertices: members };
      return { ...group, labels: [...new Set(members.map((cell) => this.#labels[cell]))] };
    });
    const data = toMeshData(triangulation, presentNumbering(triangulation), plans, order);
    return new Mesh({ ...data, periodic: this.#links(), axisymmetric });
  }

  /** Turns every cell anticlockwise, and returns the half-edge of each of their sides. */
  #copyCells(): Int32Array {
    const { triangulation } = this;
    const { coordinates, cells, vertexCount, cellCount } = this.#mesh;
    triangulation.reserve(vertexCount, cellCount);
    triangulation.points.set(coordinates);
    triangulation.vertexCount = vertexCount;
    const halfEdges = new Int32Array(cells.length);
    for (let cell = 0; cell < cellCount; cell++) {
      const [a, b, c] = [cells[3 * cell], cells[3 * cell + 1], cells[3 * cell + 2]];
      const isTurned = triangulation.turn(a, b, coordinates[2 * c], coordinates[2 * c + 1]) < 0;
      triangulation.addTriangle();
      triangulation.setTriangle(cell, isTurned ? c : a, b, isTurned ? a : c, this.#labels[cell]);
      for (let k = 0; k < 3; k++) halfEdges[3 * cell + k] = next(3 * cell + (isTurned ? 2 - k : k));
    }
    return halfEdges;
  }

  #addSegment(edge: number, curves: EdgeCurves, groups: readonly number[]): Segment {
    const [start, end] = this.#mesh.topology.verticesOf(1, edge);
    const track: Track = {
      straight: curves.isStraight(edge),
      groups,
      point: (position) => curves.onEdge(edge, start, position),
      between: (from, to, fraction) => from + fraction * (to - from),
    };
    const segment = { track, start, end, from: 0, to: 1, edge: -1 };
    this.tracks.set(edge, track);
    this.triangulation.segments.push(segment);
    return segment;
  }

  /** Partners were split in step, so their new vertices correspond in the order of their making. */
  #links(): PeriodicLink[] {
    const added = new Map<Track | undefined, number[]>();
    for (const { track, start, from } of this.triangulation.segments) {
      if (from > 0) added.set(track, [...(added.get(track) ?? []), start]);
    }
    const extend = (vertices: Int32Array, edges: Int32Array): Int32Array =>
      Int32Array.from([
        ...vertices,
        ...[...edges].flatMap((edge) => added.get(this.tracks.get(edge)) ?? []),
      ]);
    return this.#mesh.topology.periodicPairs(1).map(({ link, source, image }) => ({
      ...link,
      source: extend(link.source, source),
      image: extend(link.image, image),
    }));
  }
}

/** For each edge in a group, the places of its groups. */
export function groupsOfEdges(mesh: Mesh): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (const [place, group] of mesh.groups.entries()) {
    if (group.dimension !== 1) continue;
    for (const edge of new Set(mesh.entitiesOf(group))) {
      groups.set(edge, [...(groups.get(edge) ?? []), place]);
    }
  }
  return groups;
}
