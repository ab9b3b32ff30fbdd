import {
  abs,
  atTime,
  dot,
  functional,
  identity,
  magnitude,
  min,
  normal,
  parameter,
  type Scalar,
} from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { brief, rangeOver, requirePositiveOver } from "@weakform/study";
import type { PlacedBoundary } from "./boundaries.ts";
import type { FlowDefinition } from "./definition.ts";

/**
 * The mismatch of inflow and outflow that is put down to the polygonal shape of a boundary, and the
 * part of a tangential velocity that may cross it for the same reason.
 */
const IMBALANCE = { ofCrossing: 1e-2, ofSpeed: 1e-6 };

/** Throws if the data of a flow are not valid at time 0 and its parameters' present values. */
export function checkFlow(definition: FlowDefinition): void {
  const { mesh, cells, fluid, density, bodyForce, boundaries } = definition;
  const orZero = fluid.stressModel !== undefined;
  requirePositiveOver("The viscosity", restingViscosity(definition), definition, { orZero });
  if (density) requirePositiveOver("The density", density, definition, { orZero: true });
  if (bodyForce && !rangeOver(magnitude(bodyForce), mesh, cells).every(Number.isFinite))
    throw new InputError("bodyForce is not finite everywhere.");
  fluid.check?.(definition);
  for (const boundary of boundaries) checkBoundary(definition, boundary);
  balanceCheck(definition)(0);
}

/** The viscosity of the fluid at rest. */
export function restingViscosity(definition: FlowDefinition): Scalar {
  return definition.viscosity(identity.times(0));
}

function totalOn(
  { mesh, regions }: FlowDefinition,
  { facets }: PlacedBoundary,
  integrand: Scalar,
): () => number {
  return functional(integrand.ds(facets, { side: regions, degree: 12 }), mesh);
}

function checkBoundary(definition: FlowDefinition, boundary: PlacedBoundary): void {
  if (boundary.immersed) return;
  const total = (integrand: Scalar): number =>
    totalOn(definition, boundary, atTime(integrand, 0))();
  const owner = `the boundary ${describe(boundary.name)}`;
  for (const key of ["value", "pressure", "friction", "wallVelocity"]) {
    const datum: Scalar | undefined = Reflect.get(boundary, key);
    if (datum && !Number.isFinite(total(magnitude(datum))))
      throw new InputError(`The ${key} of ${owner} is not finite everywhere.`);
  }
  if (boundary.type === "navierSlip" && total(min(boundary.friction, 0)) < 0)
    throw new InputError(`The friction of ${owner} must not be negative.`);
}

/** Gives a function that throws if, at a time, the given velocities would fill or drain a closed chamber. */
export function balanceCheck(definition: FlowDefinition): (moment: number) => void {
  const clock = parameter(0);
  const chambers = definition.chambers
    .filter(({ closed }) => closed)
    .map(({ boundaries }) =>
      boundaries.flatMap((given) => gaugeOf(definition, given, clock) ?? []),
    );
  return (moment) => {
    clock.value = moment;
    for (const gauges of chambers) requireBalance(gauges, moment);
  };
}

interface Gauge {
  readonly name: string;
  outflow(): number;
  allowance(): number;
}

function gaugeOf(
  definition: FlowDefinition,
  boundary: PlacedBoundary,
  clock: Scalar,
): Gauge | undefined {
  if (boundary.type !== "velocity") return undefined;
  const across = dot(boundary.value, normal);
  const allowed = abs(across)
    .times(IMBALANCE.ofCrossing)
    .plus(magnitude(boundary.value).times(IMBALANCE.ofSpeed));
  const [outflow, allowance] = [across, allowed].map((integrand) =>
    totalOn(definition, boundary, atTime(integrand, clock)),
  );
  return { name: boundary.name, outflow, allowance };
}

function requireBalance(gauges: readonly Gauge[], moment: number): void {
  const net = gauges.reduce((sum, { outflow }) => sum + outflow(), 0);
  if (!(Math.abs(net) > gauges.reduce((sum, { allowance }) => sum + allowance(), 0))) return;
  const rates = gauges.map(({ name, outflow }) => `${brief(outflow())} through ${describe(name)}`);
  throw new InputError(
    `The given velocities do not balance${moment === 0 ? "" : ` at the time ${brief(moment)}`}: ` +
      `the outflow is ${rates.join(" and ")}, but an incompressible fluid needs a total of 0. ` +
      'Correct them, or make an outlet { type: "open" }.',
  );
}
