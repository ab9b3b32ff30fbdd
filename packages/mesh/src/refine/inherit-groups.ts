import { type Group, localEntities, type Mesh, range } from "../core/index.ts";
import { determinant } from "../core/small-matrix.ts";
import { weightOf } from "./subdivision.ts";

/** The cells that a subdivision makes. */
export interface Children {
  /** The children of cell c are start[c] to start[c + 1]. */
  readonly start: Int32Array;
  readonly parent: Int32Array;
  readonly cells: Int32Array;
  /** For each entry of `cells`, its place in the parent, as in `Subdivision`. */
  readonly masks: Uint8Array;
}

/** The groups with each member replaced by its pieces, which keep its orientation. */
export function inheritGroups(coarse: Mesh, children: Children): Group[] {
  const hosts: Int32Array[] = [];
  return coarse.groups.map((group) => {
    const { dimension, members } = group;
    if (dimension === 0) return group;
    if (dimension === coarse.dimension) return { ...group, members: childCells(members, children) };
    hosts[dimension] ??= hostCells(coarse, dimension);
    const pieces: number[] = [];
    for (let first = 0; first < members.length; first += dimension + 1) {
      const member = members.subarray(first, first + dimension + 1);
      const entity = coarse.topology.find(dimension, member);
      if (entity >= 0) pieces.push(...piecesOf(coarse, children, hosts[dimension][entity], member));
    }
    return { ...group, members: Int32Array.from(pieces) };
  });
}

function childCells(parents: Int32Array, { start }: Children): Int32Array {
  const found: number[] = [];
  for (const parent of parents) {
    for (let child = start[parent]; child < start[parent + 1]; child++) found.push(child);
  }
  return Int32Array.from(found);
}

/** For each edge or face, one cell that has it. */
function hostCells(mesh: Mesh, dimension: number): Int32Array {
  const { count, ofCell } = mesh.topology.entities(dimension);
  const perCell = localEntities(mesh.dimension, dimension).length;
  const hosts = new Int32Array(count);
  for (let use = 0; use < ofCell.length; use++) hosts[ofCell[use]] = Math.floor(use / perCell);
  return hosts;
}

/** The vertices of the children's edges or faces that lie in `member`, an edge or face of `host`. */
function piecesOf(coarse: Mesh, children: Children, host: number, member: Int32Array): number[] {
  const { start, cells, masks } = children;
  const width = coarse.dimension + 1;
  const hostVertices = coarse.topology.verticesOf(coarse.dimension, host);
  const corners = Array.from(member, (vertex) => hostVertices.indexOf(vertex));
  const outside = ~corners.reduce((mask, corner) => mask | (1 << corner), 0);
  const allCorners = [...range(width)];
  // Several children may share a piece of an edge, so pieces are keyed by their set of masks.
  const pieces = new Map<number, number[]>();
  for (let child = start[host]; child < start[host + 1]; child++) {
    const places = allCorners
      .map((corner) => child * width + corner)
      .filter((place) => (masks[place] & outside) === 0);
    if (places.length < member.length) continue;
    const weights = places.flatMap((place) => corners.map((k) => weightOf(masks[place], k)));
    // Reversing two or three vertices turns their edge or face over.
    if (determinant(member.length, Float64Array.from(weights)) < 0) places.reverse();
    const key = places.reduce((set, place) => set | (1 << masks[place]), 0);
    pieces.set(
      key,
      places.map((place) => cells[place]),
    );
  }
  return [...pieces.values()].flat();
}
