import type { Mesh } from "../core/index.ts";
import { transposed } from "../core/small-matrix.ts";

/** Where a path that leaves through a periodic facet comes back in. */
export interface Crossing {
  /** The partner facet, as cell · (dimension + 1) + local facet. */
  readonly side: number;
  /** How directions turn on the way, if they do. */
  readonly rotation?: Float64Array;
}

/** The crossing of each periodic facet. */
export function periodicCrossings({ dimension, topology }: Mesh): Map<number, Crossing> {
  const crossings = new Map<number, Crossing>();
  const sides = topology.facetSides;
  for (const { link, source, image } of topology.periodicPairs(dimension - 1)) {
    const { rotation } = link;
    const back = rotation && transposed(dimension, rotation);
    for (let k = 0; k < source.length; k++) {
      crossings.set(source[k], { side: sides[2 * image[k]], rotation });
      crossings.set(image[k], { side: sides[2 * source[k]], rotation: back });
    }
  }
  return crossings;
}
