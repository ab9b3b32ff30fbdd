import {
  average,
  dot,
  grad,
  type Integral,
  identity,
  integrate,
  jump,
  normal,
  type Scalar,
  sumOfIntegrals,
  type Tensor,
  type Vector,
} from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { fluidDomain, loadDegree, wetFacets } from "@weakform/flow";
import type { GroupSelector } from "@weakform/mesh";
import type { ElectrolyteModel } from "../model/model.ts";
import type { ElectrolyteSolution } from "../state.ts";
import { regionInterfaces, weightAround } from "./body-weight.ts";
import { type IonicStress, ionicStress } from "./ionic-stress.ts";

/** Gives a function for the force of the electric, osmotic and fluid stresses on a group's wet side. */
export function totalForceOf(
  model: ElectrolyteModel,
  solution: ElectrolyteSolution,
): (group: GroupSelector) => number[] {
  const { mesh = model.mesh, flow } = solution;
  const stresses = ionicStress(model, solution);
  return (group) => {
    const domain = fluidDomain(mesh, model.regions);
    const body = wetFacets(domain, group);
    if (body.length === 0)
      throw new InputError(`The group ${describe(group)} does not touch the electrolyte.`);
    const ionic = stresses();
    const isBody = new Set(body);
    const others = domain.rim.filter((facet) => !isBody.has(facet));
    const interfaces = regionInterfaces(domain).filter((facet) => !isBody.has(facet));
    const weight = weightAround(model, domain, body);
    const ofFluid = flow?.force(group);
    const rim = body.filter((facet) => domain.wetSides[facet] === 1);
    return Array.from({ length: mesh.dimension }, (_, axis) => {
      // Radial forces cancel around a body of revolution.
      if (mesh.axisymmetric && axis === 0) return 0;
      const own = volumeForm(model, ionic, weight, { others, interfaces }, axis);
      // The fluid's force holds the osmotic pressure too.
      const twice = osmoticPush(model, ionic.osmoticPressure, rim, axis);
      return integrate(own, { mesh }) - integrate(twice, { mesh }) + (ofFluid?.[axis] ?? 0);
    });
  };
}

/**
 * With a weight θ that is 1 on the body, −∮ A n = −∫ (A ∇θ + θ ∇·A) + ∮ θ A n over the rest of the rim.
 * The right side averages the error of the fields, where the left samples it at its worst.
 */
function volumeForm(
  { regions }: ElectrolyteModel,
  { electricStress, osmoticPressure, divergence }: IonicStress,
  weight: Scalar,
  { others, interfaces }: { others: Int32Array; interfaces: Int32Array },
  axis: number,
): Integral<"none"> {
  const stress: Tensor = electricStress.minus(identity.times(osmoticPressure));
  const along = (vector: Vector): Scalar => vector.component(axis);
  const within = along(dot(stress, grad(weight)).plus(divergence.times(weight)));
  const around = along(dot(stress, normal)).times(weight);
  const between = along(dot(jump(stress), normal)).times(average(weight));
  return sumOfIntegrals("none", [
    within.neg().dx(regions),
    ...(others.length > 0 ? [around.ds(others, { side: regions })] : []),
    ...(interfaces.length > 0 ? [between.dS(interfaces)] : []),
  ]);
}

function osmoticPush(
  { flow }: ElectrolyteModel,
  pressure: Scalar,
  facets: Int32Array,
  axis: number,
): Integral<"none"> {
  if (!flow || facets.length === 0) return sumOfIntegrals("none", []);
  const push = normal.component(axis).times(pressure);
  return push.ds(facets, { side: flow.regions, degree: loadDegree(flow) });
}
