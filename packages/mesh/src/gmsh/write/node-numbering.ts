import { lattice, localEntities, type Mesh } from "../../core/index.ts";

/** Numbers the distinct nodes of a mesh: its vertices, then those inside edges, faces and cells. */
export class NodeNumbering {
  readonly count: number;
  readonly #mesh: Mesh;
  /** For each dimension, the first node inside its entities. */
  readonly #first = [0];
  /** For each dimension, the place within an entity of each inner point of the lattice. */
  readonly #places: Map<string, number>[] = [];

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    for (let dimension = 0; dimension <= mesh.dimension; dimension++) {
      const inner = lattice(dimension, mesh.order).filter((parts) => !parts.includes(0));
      this.#places.push(new Map(inner.map((parts, place) => [parts.join(), place])));
      const count = inner.length && inner.length * mesh.topology.entities(dimension).count;
      this.#first.push(this.#first[dimension] + count);
    }
    this.count = this.#first[mesh.dimension + 1];
  }

  /** The node at barycentric coordinates `parts / order` of a simplex, which may be a cell. */
  nodeAt(vertices: readonly number[], parts: readonly number[], cell: number): number {
    const { topology, dimension: cellDimension } = this.#mesh;
    const support = vertices.filter((_, k) => parts[k] > 0);
    const dimension = support.length - 1;
    if (dimension === 0) return support[0];
    const entity = dimension === cellDimension ? cell : topology.find(dimension, support);
    const own = Array.from(
      topology.verticesOf(dimension, entity),
      (v) => parts[vertices.indexOf(v)],
    );
    const places = this.#places[dimension];
    return this.#first[dimension] + entity * places.size + (places.get(own.join()) ?? 0);
  }

  /** The coordinates of every node. */
  coordinates(): Float64Array {
    const { dimension: width, curved, cellCount, topology } = this.#mesh;
    if (!curved) return this.#mesh.coordinates;
    const coordinates = new Float64Array(this.count * width);
    let from = 0;
    for (let cell = 0; cell < cellCount; cell++) {
      for (const [dimension, { size }] of this.#places.entries()) {
        const perCell = size && localEntities(width, dimension).length;
        for (let local = 0; local < perCell; local++) {
          const entity = topology.entities(dimension).ofCell[cell * perCell + local];
          const to = (this.#first[dimension] + entity * size) * width;
          for (let k = 0; k < size * width; k++) coordinates[to + k] = curved.nodes[from++];
        }
      }
    }
    coordinates.set(this.#mesh.coordinates);
    return coordinates;
  }
}
