import {
  abs,
  atTime,
  dot,
  functional,
  identity,
  magnitude,
  min,
  normal,
  type Scalar,
} from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { brief, rangeOver, requirePositiveOver } from "@weakform/study";
import type { PlacedBoundary } from "./boundaries.ts";
import type { Chamber } from "./chambers.ts";
import type { FlowDefinition } from "./definition.ts";

/**
 * The mismatch of inflow and outflow that is put down to the polygonal shape of a boundary, and the
 * part of a tangential velocity that may cross it for the same reason.
 */
const IMBALANCE = { ofCrossing: 1e-2, ofSpeed: 1e-6 };

/** Throws if the data of a flow are not valid at time 0 and its parameters' present values. */
export function checkFlow(definition: FlowDefinition): void {
  const { mesh, cells, fluid, density, bodyForce, boundaries, chambers } = definition;
  const orZero = fluid.stressModel !== undefined;
  requirePositiveOver("The viscosity", restingViscosity(definition), definition, { orZero });
  if (density) requirePositiveOver("The density", density, definition, { orZero: true });
  if (bodyForce && !rangeOver(magnitude(bodyForce), mesh, cells).every(Number.isFinite))
    throw new InputError("bodyForce is not finite everywhere.");
  fluid.check?.(definition);
  for (const boundary of boundaries) checkBoundary(definition, boundary);
  for (const chamber of chambers) checkBalance(definition, chamber);
}

/** The viscosity of the fluid at rest. */
export function restingViscosity(definition: FlowDefinition): Scalar {
  return definition.viscosity(identity.times(0));
}

function totalOn(
  { mesh, regions }: FlowDefinition,
  { facets }: PlacedBoundary,
  integrand: Scalar,
): number {
  return functional(atTime(integrand, 0).ds(facets, { side: regions, degree: 12 }), mesh)();
}

function checkBoundary(definition: FlowDefinition, boundary: PlacedBoundary): void {
  if (boundary.immersed) return;
  const total = (integrand: Scalar): number => totalOn(definition, boundary, integrand);
  const owner = `the boundary ${describe(boundary.name)}`;
  for (const key of ["value", "pressure", "friction", "wallVelocity"]) {
    const datum: Scalar | undefined = Reflect.get(boundary, key);
    if (datum && !Number.isFinite(total(magnitude(datum))))
      throw new InputError(`The ${key} of ${owner} is not finite everywhere.`);
  }
  if (boundary.type === "navierSlip" && total(min(boundary.friction, 0)) < 0)
    throw new InputError(`The friction of ${owner} must not be negative.`);
}

function checkBalance(definition: FlowDefinition, chamber: Chamber): void {
  if (!chamber.closed) return;
  const rates: string[] = [];
  let [net, allowed] = [0, 0];
  for (const boundary of chamber.boundaries) {
    if (boundary.type !== "velocity") continue;
    const across = dot(boundary.value, normal);
    const [outflow, crossing, speed] = [across, abs(across), magnitude(boundary.value)].map(
      (integrand) => totalOn(definition, boundary, integrand),
    );
    net += outflow;
    allowed += IMBALANCE.ofCrossing * crossing + IMBALANCE.ofSpeed * speed;
    rates.push(`${brief(outflow)} through ${describe(boundary.name)}`);
  }
  if (Math.abs(net) <= allowed) return;
  throw new InputError(
    `The given velocities do not balance: the outflow is ${rates.join(" and ")}, but an ` +
      'incompressible fluid needs a total of 0. Correct them, or make an outlet { type: "open" }.',
  );
}
