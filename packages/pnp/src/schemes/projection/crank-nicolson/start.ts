import { integrate, linearForm, type Scalar, scalar } from "@weakform/assembly";
import type { LogarithmicIons } from "../ions.ts";
import { sumOf } from "../vectors.ts";

/** ln c at the nodes. Where c jumps a node takes a mean, and all are scaled to hold the given amount. */
export function nodalLogarithms({ space, model, rule }: LogarithmicIons, c: Scalar): Float64Array {
  const { mesh, regions } = model;
  const [shares, volumes] = [c, scalar(1)].map((density) =>
    linearForm(space, (v) => density.times(v).dx(regions, rule)).vector(),
  );
  const scale = integrate(c.dx(regions), { mesh }) / sumOf(shares);
  return shares.map((share, node) => Math.log((scale * share) / volumes[node]));
}
