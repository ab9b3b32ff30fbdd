/** Nodes joined by links. Link k runs from `ends[2k]` to `ends[2k + 1]`, which may be one node. */
export interface Graph {
  readonly nodeCount: number;
  readonly ends: Int32Array;
}

/**
 * A graph that grows link by link, with breadth-first search. A link has two arcs: arc 2k runs along
 * link k and arc 2k + 1 against it, so an arc leads from `ends[arc]` to `ends[arc ^ 1]`.
 */
export class Walker {
  /** The nodes that the last search reached, nearest first. */
  readonly order: Int32Array;
  /** For those nodes, the arc by which each was reached; −1 at the start. */
  readonly arrivals: Int32Array;
  /** Their number of links from the start; −1 for all other nodes. */
  readonly depths: Int32Array;
  readonly #ends: Int32Array;
  readonly #firstArc: Int32Array;
  readonly #nextArc: Int32Array;
  #reached = 0;

  constructor({ nodeCount, ends }: Graph) {
    this.order = new Int32Array(nodeCount);
    this.arrivals = new Int32Array(nodeCount);
    this.depths = new Int32Array(nodeCount).fill(-1);
    this.#ends = ends;
    this.#firstArc = new Int32Array(nodeCount).fill(-1);
    this.#nextArc = new Int32Array(ends.length);
  }

  /** Lets searches use a link. */
  open(link: number): void {
    for (let arc = 2 * link; arc < 2 * link + 2; arc++) {
      this.#nextArc[arc] = this.#firstArc[this.#ends[arc]];
      this.#firstArc[this.#ends[arc]] = arc;
    }
  }

  /** The open arcs that leave a node. */
  *arcsFrom(node: number): Generator<number> {
    for (let arc = this.#firstArc[node]; arc >= 0; arc = this.#nextArc[arc]) yield arc;
  }

  /** Searches outwards from a node, until it meets `goal` or has seen all that it can. */
  search(start: number, goal = -1): void {
    const { order, depths } = this;
    for (let k = 0; k < this.#reached; k++) depths[order[k]] = -1;
    this.#reached = 0;
    this.#spread(start, goal);
  }

  /** Searches every connected part, each from its lowest node. */
  searchAll(): void {
    this.search(0);
    for (let node = 1; node < this.depths.length; node++) {
      if (this.depths[node] < 0) this.#spread(node, -1);
    }
  }

  /** The arcs from the start of the last search to a node, last first. */
  pathTo(node: number): number[] {
    const path: number[] = [];
    for (let arc = this.arrivals[node]; arc >= 0; arc = this.arrivals[this.#ends[arc]]) {
      path.push(arc);
    }
    return path;
  }

  #spread(start: number, goal: number): void {
    const { order, arrivals, depths } = this;
    let next = this.#reached;
    order[this.#reached++] = start;
    arrivals[start] = -1;
    depths[start] = 0;
    while (next < this.#reached && (goal < 0 || depths[goal] < 0)) {
      const node = order[next++];
      for (let arc = this.#firstArc[node]; arc >= 0; arc = this.#nextArc[arc]) {
        const neighbour = this.#ends[arc ^ 1];
        if (depths[neighbour] >= 0) continue;
        order[this.#reached++] = neighbour;
        arrivals[neighbour] = arc;
        depths[neighbour] = depths[node] + 1;
      }
    }
  }
}

/** 1 for an arc along its link, and −1 for one against it. */
export function signOf(arc: number): number {
  return 1 - 2 * (arc & 1);
}
