import {
  div,
  dot,
  type Field,
  grad,
  type Integral,
  interpolant,
  reconstruct,
  type Scalar,
  space,
  type Term,
  toExpression,
  type Vector,
} from "@weakform/assembly";
import type { FlowDefinition } from "@weakform/flow";
import type { FieldSet } from "@weakform/study";
import type { ElectrolyteModel } from "../model/model.ts";

type Either = "none" | "test";

/**
 * b(u, v) = ∫ c u·∇v + c (∇·u) (v − I v), where I interpolates at the pressure's degree.
 *
 * The balance of a species has −b(u, test), and that of momentum RT b(test, μ), which makes the linear
 * response reciprocal. The second term is zero for a solenoidal u. For one that is only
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

/** Fluxes relative to the fluid, plus what the fluid of a snapshot carries. */
export function withConvection(
  model: ElectrolyteModel,
  fields: FieldSet,
  concentrations: readonly Scalar[],
  fluxes: readonly Vector[],
): Vector[] {
  const { flow, cells } = model;
  if (!flow) return [...fluxes];
  const own = fields.vector("velocity");
  const velocity = carrierOf(flow, flow.cells.length < cells.length ? extended(own, model) : own);
  return fluxes.map((flux, ion) => flux.plus(velocity.times(concentrations[ion])));
}

/** A velocity on all regions with ions. It is zero in those that the fluid does not fill, such as a gel. */
function extended(velocity: Field<"vector">, { regions = "*" }: ElectrolyteModel): Vector {
  const wider = space(velocity.mesh, velocity.element.on(regions));
  const result = wider.fields(new Float64Array(wider.size));
  const { copies, dofMap } = velocity.layout;
  for (const [use, dof] of dofMap.cellDofs.entries()) {
    if (dof < 0) continue;
    const vector = velocity.values.subarray(dof * copies, (dof + 1) * copies);
    result.values.set(vector, result.layout.dofMap.cellDofs[use] * copies);
  }
  return result;
}
