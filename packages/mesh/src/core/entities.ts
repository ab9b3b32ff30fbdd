import { localEntities } from "./simplex.ts";

/** The vertices, edges, faces or cells of a mesh, numbered. */
export interface Entities {
  readonly count: number;
  /** Each entity's vertices, in the order that they have in every cell around it. */
  readonly vertices: Int32Array;
  /** Each cell's entities, in the order of `localEntities`. */
  readonly ofCell: Int32Array;
  /** Entities are numbered by first vertex: those of vertex v are start[v] to start[v + 1]. */
  readonly start: Int32Array;
}

/** The numbers 0 to count − 1. */
export function range(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let index = 0; index < count; index++) numbers[index] = index;
  return numbers;
}

/** Numbers the edges or faces of cells whose vertices all follow one global order. */
export function numberEntities(
  cells: Int32Array,
  vertexCount: number,
  dimension: number,
  entityDimension: number,
): Entities {
  const local = Int32Array.from(localEntities(dimension, entityDimension).flat());
  const width = entityDimension + 1;
  const perCell = local.length / width;
  const { offsets, uses } = usesByFirstVertex(cells, vertexCount, dimension + 1, local, width);
  const vertices = new Int32Array(uses.length * width);
  const ofCell = new Int32Array(uses.length);
  const start = new Int32Array(vertexCount + 1);
  const last = width - 1;
  let count = 0;
  for (let first = 0; first < vertexCount; first++) {
    for (let place = offsets[first]; place < offsets[first + 1]; place++) {
      const use = uses[place];
      const cell = (use / perCell) | 0;
      const corners = (use - cell * perCell) * width;
      // An edge's second vertex is also its last.
      const second = cells[cell * (dimension + 1) + local[corners + 1]];
      const third = cells[cell * (dimension + 1) + local[corners + last]];
      let entity = start[first];
      for (; entity < count; entity++) {
        if (vertices[entity * width + 1] === second && vertices[entity * width + last] === third)
          break;
      }
      if (entity === count) {
        vertices[count * width] = first;
        vertices[count * width + 1] = second;
        vertices[count * width + last] = third;
        count++;
      }
      ofCell[use] = entity;
    }
    start[first + 1] = count;
  }
  return { count, vertices: vertices.slice(0, count * width), ofCell, start };
}

/** Counting sort of every (cell, local entity) by the entity's first vertex. */
function usesByFirstVertex(
  cells: Int32Array,
  vertexCount: number,
  corners: number,
  local: Int32Array,
  width: number,
): { offsets: Int32Array; uses: Int32Array } {
  const offsets = new Int32Array(vertexCount + 1);
  for (let base = 0; base < cells.length; base += corners) {
    for (let k = 0; k < local.length; k += width) offsets[cells[base + local[k]] + 1]++;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) offsets[vertex + 1] += offsets[vertex];
  const next = offsets.slice();
  const uses = new Int32Array(offsets[vertexCount]);
  let use = 0;
  for (let base = 0; base < cells.length; base += corners) {
    for (let k = 0; k < local.length; k += width) uses[next[cells[base + local[k]]]++] = use++;
  }
  return { offsets, uses };
}
