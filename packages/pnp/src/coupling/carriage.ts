import {
  div,
  dot,
  grad,
  type Integral,
  interpolant,
  reconstruct,
  type Scalar,
  type Term,
  toExpression,
  type Vector,
} from "@weakform/assembly";
import type { FlowDefinition } from "@weakform/flow";

type Either = "none" | "test";

/**
 * b(u, v) = ∫ c u·∇v + c (∇·u) (v − I v), where I interpolates at the pressure's degree.
 *
 * The balance of a species has −b(u, test), and that of momentum RT b(test, μ), so the power of the
 * one cancels that of the other. The second term is zero for a solenoidal u. For one that is only
 * orthogonal to the pressures, it keeps a uniform c uniform, and costs no mass, since I 1 = 1.
 */
export function carriage(
  flow: FlowDefinition,
  { degree, rule }: { readonly degree: number; readonly rule: { readonly degree: number } },
): (concentration: Scalar, velocity: Vector<Either>, level: Scalar<Either>) => Integral<"test"> {
  const { mesh, regions, elements, reconstruction } = flow;
  const pressureDegree = elements.p.basis(mesh.dimension).degree;
  const isExact = reconstruction !== undefined || pressureDegree >= degree;
  return (concentration, velocity, level) => {
    // One of the two is a test function. Either way the product is linear in it.
    const [u, v] = [velocity as Vector, level as Scalar<"test">] as const;
    const along = dot(carrierOf(flow, u), grad(v));
    const slack = (): Scalar<"test"> => div(u).times(v.minus(interpolant(v, pressureDegree)));
    return concentration.times(isExact ? along : along.plus(slack())).dx(regions, rule);
  };
}

/** The velocity that carries ions: in a pressure-robust flow, the solenoidal reconstruction. */
export function carrierOf<A extends Either>(
  { reconstruction }: FlowDefinition,
  velocity: Term<"vector", A>,
): Vector<A> {
  return reconstruction === undefined
    ? toExpression(velocity)
    : reconstruct(velocity, reconstruction);
}
