import { extremes } from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";

/** The longest side of a mesh's bounding box. */
export function widthOf({ coordinates, dimension }: Mesh): number {
  const widths = Array.from({ length: dimension }, (_, axis) => {
    const [least, greatest] = extremes(coordinates.filter((_, k) => k % dimension === axis));
    return greatest - least;
  });
  return Math.max(...widths);
}
