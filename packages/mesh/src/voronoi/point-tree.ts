import { range } from "../core/index.ts";
import type { PointSet } from "./point-set.ts";
import type { Polytope } from "./polytope.ts";

const LEAF_SIZE = 4;

/** A box round some points, which it holds itself or leaves to two children. */
interface Node {
  readonly low: number[];
  readonly high: number[];
  readonly points: Int32Array;
  readonly children?: readonly [Node, Node];
}

/** A k-d tree that finds the points whose bisectors may cut a Voronoi cell. */
export class PointTree {
  readonly #set: PointSet;
  readonly #root: Node;

  constructor(set: PointSet) {
    this.#set = set;
    this.#root = this.#build(range(set.count));
  }

  /**
   * Visits, roughly nearest first, the points that may be nearer than the site to a corner of its
   * cell. The cell is measured from the site, and may shrink with each visit.
   */
  visitRivals(site: readonly number[], cell: Polytope, visit: (point: number) => void): void {
    const pending = [this.#root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!mayCut(node, site, cell)) continue;
      if (!node.children) {
        for (const point of node.points) visit(point);
        continue;
      }
      const [first, second] = node.children;
      if (squaredGap(first, site) < squaredGap(second, site)) pending.push(second, first);
      else pending.push(first, second);
    }
  }

  #build(points: Int32Array): Node {
    const { coordinates, dimension, size } = this.#set;
    const extreme = (pick: (a: number, b: number) => number, start: number): number[] =>
      size.map((_, axis) =>
        points.reduce((best, k) => pick(best, coordinates[k * dimension + axis]), start),
      );
    const [low, high] = [extreme(Math.min, Infinity), extreme(Math.max, -Infinity)];
    if (points.length <= LEAF_SIZE) return { low, high, points };
    const widths = high.map((value, axis) => value - low[axis]);
    const axis = widths.indexOf(Math.max(...widths));
    const middle = low[axis] + widths[axis] / 2;
    const half = (isLow: boolean): Node =>
      this.#build(points.filter((k) => coordinates[k * dimension + axis] < middle === isLow));
    return { low, high, points, children: [half(true), half(false)] };
  }
}

function mayCut({ low, high }: Node, site: readonly number[], cell: Polytope): boolean {
  for (const { point } of cell.corners) {
    let excess = 0;
    for (let axis = 0; axis < site.length; axis++) {
      const at = site[axis] + point[axis];
      excess += Math.max(0, low[axis] - at, at - high[axis]) ** 2 - point[axis] ** 2;
    }
    if (excess < 0) return true;
  }
  return false;
}

function squaredGap({ low, high }: Node, point: readonly number[]): number {
  let sum = 0;
  for (let axis = 0; axis < point.length; axis++) {
    sum += Math.max(0, low[axis] - point[axis], point[axis] - high[axis]) ** 2;
  }
  return sum;
}
