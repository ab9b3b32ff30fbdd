import { describe, InputError, requirePositive } from "@weakform/diagnostics";
import { describePoint } from "../core/index.ts";
import type { Point } from "./plane.ts";
import type { Triangulation } from "./triangulation.ts";

/** The edge length wanted at a point. */
export type SizeField = (x: number, y: number) => number;

/** About how many points sample the size when the cells are estimated. */
const SAMPLES = 4000;

/** The user's size, checked at every call. `least` is what the coordinates can resolve. */
export function sizeField(size: number | ((point: Point) => number), least: number): SizeField {
  if (typeof size !== "function") {
    requirePositive("size, a number or a function of the point,", size);
    return () => size;
  }
  return (x, y) => {
    const value: unknown = size([x, y]);
    if (typeof value === "number" && value > least && value < Infinity) return value;
    throw new InputError(
      `size must give a finite number above ${least.toPrecision(1)} all over this domain, but ` +
        `gives ${describe(value)} at ${describePoint([x, y])}.`,
    );
  };
}

/**
 * Roughly how many cells the size gives: ∫ dA / (√3 h² / 4). The densest hundredth of the samples
 * is capped, since one that happens to hit a tiny fine spot would stand for far too much.
 */
export function estimateCellCount(mesh: Triangulation, size: SizeField): number {
  const inside = [...mesh.labels.subarray(0, mesh.triangleCount).keys()].filter(
    (triangle) => mesh.labels[triangle] >= 0,
  );
  const total = inside.reduce((sum, triangle) => sum + mesh.area(triangle), 0);
  const samples = inside.flatMap((triangle) => {
    const count = Math.ceil((SAMPLES * mesh.area(triangle)) / total);
    return Array.from({ length: count }, (_, k) => ({
      area: mesh.area(triangle) / count,
      size: size(...samplePoint(mesh, triangle, k, count)),
    }));
  });
  const floor = samples.sort((a, b) => a.size - b.size)[Math.floor(samples.length / 100)].size;
  const squares = samples.reduce((sum, at) => sum + at.area / Math.max(at.size, floor) ** 2, 0);
  return Math.round((4 / Math.sqrt(3)) * squares);
}

/** The k-th of `count` points that the golden ratio spreads evenly over a triangle. */
function samplePoint(mesh: Triangulation, triangle: number, k: number, count: number): Point {
  const [a, b, c] = [0, 1, 2].map((corner) => mesh.point(mesh.origins[3 * triangle + corner]));
  const [out, across] = [Math.sqrt((k + 0.5) / count), (0.5 + (k * (Math.sqrt(5) - 1)) / 2) % 1];
  const along = (axis: number): number =>
    a[axis] + out * (b[axis] - a[axis] + across * (c[axis] - b[axis]));
  return [along(0), along(1)];
}
