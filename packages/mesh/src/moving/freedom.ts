import { lattice, localEntities, type Mesh, representatives } from "../core/index.ts";
import { dot, identity, multiply, product, transposed } from "../core/small-matrix.ts";
import { InverseMap } from "../locate/inverse-map.ts";
import { featureEntities } from "./features.ts";

/** A wall that bends by less than this angle, in radians, is flat. */
const FLATNESS = 1e-9;

/** The directions in which the vertices may move without changing the domain or any group. */
export interface Freedom {
  /** How many numbers describe a motion of the whole mesh. */
  readonly count: number;
  /** For each vertex, orthonormal directions: all inside, fewer on a wall, none at a corner. */
  readonly directions: readonly (readonly Float64Array[])[];
  /** The number that belongs to each vertex's first direction. Periodic partners share theirs. */
  readonly first: Int32Array;
  /** The vertex that stands for each vertex and its periodic partners. */
  readonly representative: Int32Array;
}

/** A vertex may move along what is flat around it; on a curved wall any slide changes the domain. */
export function freedomOf(mesh: Mesh): Freedom {
  const { dimension, vertexCount } = mesh;
  const representative = representatives(vertexCount, mesh.periodic);
  const rotations = rotationsFromRepresentatives(mesh, representative);
  const unit = identity(dimension);
  const axes = Array.from({ length: dimension }, (_, k) =>
    unit.slice(k * dimension, (k + 1) * dimension),
  );
  const directions = new Array<readonly Float64Array[]>(vertexCount).fill(axes);
  forEachNormal(mesh, (vertex, normal) => {
    const rotation = rotations.get(vertex);
    const seen = rotation ? turned(transposed(dimension, rotation), normal) : normal;
    directions[representative[vertex]] = perpendicularPart(
      directions[representative[vertex]],
      seen,
    );
  });
  const first = new Int32Array(vertexCount);
  let count = 0;
  for (const [vertex, leader] of representative.entries()) {
    const rotation = rotations.get(vertex);
    const led = directions[leader];
    directions[vertex] = rotation ? led.map((direction) => turned(rotation, direction)) : led;
    first[vertex] = leader === vertex ? count : first[leader];
    if (leader === vertex) count += led.length;
  }
  return { count, directions, first, representative };
}

/** The displacement of every vertex in the motion with these amounts along the free directions. */
export function expand(freedom: Freedom, amounts: Float64Array, dimension: number): Float64Array {
  const { directions, first } = freedom;
  const motion = new Float64Array(first.length * dimension);
  for (let vertex = 0; vertex < first.length; vertex++) {
    for (let k = 0; k < directions[vertex].length; k++) {
      for (let axis = 0; axis < dimension; axis++) {
        motion[vertex * dimension + axis] +=
          amounts[first[vertex] + k] * directions[vertex][k][axis];
      }
    }
  }
  return motion;
}

/** The transpose of `expand`: components along the free directions, summed over periodic partners. */
export function restrict(freedom: Freedom, vectors: Float64Array, dimension: number): Float64Array {
  const { directions, first } = freedom;
  const amounts = new Float64Array(freedom.count);
  for (let vertex = 0; vertex < first.length; vertex++) {
    for (let k = 0; k < directions[vertex].length; k++) {
      for (let axis = 0; axis < dimension; axis++) {
        amounts[first[vertex] + k] +=
          vectors[vertex * dimension + axis] * directions[vertex][k][axis];
      }
    }
  }
  return amounts;
}

/** Gives each vertex of each feature that feature's normals: the ∇λ of the corners that it lacks. */
function forEachNormal(mesh: Mesh, visit: (vertex: number, normal: Float64Array) => void): void {
  const { dimension, order } = mesh;
  const point = new InverseMap(mesh);
  const visitEntity = (cell: number, corners: readonly number[], samples: number[][]): void => {
    const vertices = mesh.topology.verticesOf(dimension, cell);
    for (const sample of samples) {
      point.barycentric.fill(0);
      for (const [k, corner] of corners.entries()) point.barycentric[corner] = sample[k] / order;
      point.linearize(cell);
      for (let lacked = 0; lacked <= dimension; lacked++) {
        if (corners.includes(lacked)) continue;
        const normal = point.gradients.subarray(lacked * dimension, (lacked + 1) * dimension);
        for (const corner of corners) visit(vertices[corner], normal);
      }
    }
  };
  for (const [entityDimension, isPending] of featureEntities(mesh).entries()) {
    const { ofCell } = mesh.topology.entities(entityDimension);
    const local = localEntities(dimension, entityDimension);
    const samples = lattice(entityDimension, order);
    for (let use = 0; use < ofCell.length; use++) {
      if (!isPending[ofCell[use]]) continue;
      isPending[ofCell[use]] = 0;
      visitEntity(Math.floor(use / local.length), local[use % local.length], samples);
    }
  }
}

/** An orthonormal basis of what is perpendicular to `normal` in the span of `basis`. */
function perpendicularPart(
  basis: readonly Float64Array[],
  normal: Float64Array,
): readonly Float64Array[] {
  const slopes = basis.map((direction) => dot(normal.length, direction, normal));
  const steepest = Math.max(0, ...slopes.map(Math.abs));
  // Where a curved cell's map is singular there is no normal, and the vertex stays.
  if (!Number.isFinite(steepest)) return [];
  if (steepest <= FLATNESS * Math.hypot(...normal)) return basis;
  const pivot = slopes.findIndex((slope) => Math.abs(slope) === steepest);
  const kept: Float64Array[] = [];
  for (const [k, direction] of basis.entries()) {
    if (k === pivot) continue;
    let vector = minusMultiple(direction, slopes[k] / slopes[pivot], basis[pivot]);
    for (const done of kept) vector = minusMultiple(vector, dot(done.length, vector, done), done);
    const length = Math.hypot(...vector);
    kept.push(vector.map((value) => value / length));
  }
  return kept;
}

function minusMultiple(vector: Float64Array, factor: number, other: Float64Array): Float64Array {
  return vector.map((value, axis) => value - factor * other[axis]);
}

function turned(rotation: Float64Array, vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  multiply(vector.length, rotation, vector, result);
  return result;
}

/** For each periodic copy of a vertex, the rotation that takes its representative's vectors to it. */
function rotationsFromRepresentatives(
  { dimension, periodic }: Mesh,
  representative: Int32Array,
): Map<number, Float64Array> {
  const rotations = new Map<number, Float64Array>();
  const unit = identity(dimension);
  const known = (vertex: number): Float64Array | undefined =>
    representative[vertex] === vertex ? unit : rotations.get(vertex);
  const handOn = (from: number, to: number, rotation: Float64Array): void => {
    const before = known(from);
    if (!before || known(to)) return;
    const after = new Float64Array(unit.length);
    product(dimension, rotation, before, after);
    rotations.set(to, after);
  };
  for (let reached = -1; reached < rotations.size; ) {
    reached = rotations.size;
    for (const { source, image, rotation = unit } of periodic) {
      const back = transposed(dimension, rotation);
      for (let k = 0; k < source.length; k++) {
        handOn(source[k], image[k], rotation);
        handOn(image[k], source[k], back);
      }
    }
  }
  return rotations;
}
