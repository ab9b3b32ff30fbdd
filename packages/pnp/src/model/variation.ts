import {
  abs,
  atTime,
  average,
  cellSize,
  discontinuous,
  grad,
  integrate,
  interpolate,
  isUniform,
  jump,
  magnitude,
  parametersOf,
  type Scalar,
  space,
  substitute,
} from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";
import { type Extent, rangeOver } from "@weakform/study";

/** Jumps below this part of a value are round-off. */
const ROUND_OFF = 1e-12;

/** A value as it is now, and as it may become when its parameters and the time change. */
function nowAndLater(value: Scalar): Scalar[] {
  const shifted = parametersOf([value]).map(
    (given, k) => [given, given.value + Math.sqrt(k + 2)] as const,
  );
  return [atTime(value, 0), atTime(substitute(value, shifted), Math.SQRT2)];
}

/** Whether a value is zero on some cells, and not just at present. */
export function vanishesOn(value: Scalar, mesh: Mesh, cells: Int32Array): boolean {
  return nowAndLater(value).every((version) =>
    rangeOver(version, mesh, cells).every((bound) => bound === 0),
  );
}

/** Whether a value jumps, or may come to jump, between two cells of some regions. */
export function jumpsWithin(value: Scalar, { mesh, regions }: Extent): boolean {
  if (isUniform(value, mesh)) return false;
  const total = (part: Scalar): number => integrate(abs(part).dS({ within: regions }), { mesh });
  return nowAndLater(value).some(
    (version) => total(jump(version)) > ROUND_OFF * total(average(version)),
  );
}

/** Whether a value jumps where neither its gradient nor a facet shows it, as a `conditional` of x does. */
export function hidesJump(value: Scalar, { mesh, regions }: Extent): boolean {
  if (isUniform(value, mesh)) return false;
  const total = (part: Scalar): number => integrate(part.dx(regions), { mesh });
  const variation = (of: Scalar): number => total(magnitude(grad(of)));
  return nowAndLater(value).some((version) => {
    const seen = variation(interpolate(space(mesh, discontinuous(1)), version));
    return seen > 2 * variation(version) + ROUND_OFF * total(abs(version).over(cellSize));
  });
}
