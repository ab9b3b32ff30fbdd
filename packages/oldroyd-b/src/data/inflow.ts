import {
  atTime,
  conditional,
  dot,
  integrate,
  lessThan,
  normal,
  type ScalarValue,
  type Tensor,
  type Vector,
} from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { type FlowDefinition, isPermeable, type PlacedBoundary } from "@weakform/flow";
import type { Mode } from "../fluids/mode.ts";
import { developedConformation } from "./developed.ts";
import { type GivenConformation, givenConformations } from "./given.ts";
import type { FurtherFlaws } from "./initial.ts";

/** A boundary that fluid may cross, and what it carries where it enters. */
export interface Inflow {
  readonly boundary: PlacedBoundary;
  /** For each mode. */
  readonly conformations: readonly Tensor[];
}

/**
 * The user's data, or else the developed state of the profile, which on an open boundary is that
 * of `velocity`. Under a `load` below 1 they approach the state of rest.
 */
export function inflowsOf(
  definition: FlowDefinition,
  modes: readonly Mode[],
  velocity: Vector,
  load: ScalarValue = 1,
): Inflow[] {
  return openingsOf(definition).map((boundary) => {
    const given = givenAt(definition, modes, boundary);
    const profile = boundary.type === "velocity" ? boundary.value.times(load) : velocity;
    const conformations = modes.map((mode, k) =>
      given
        ? mode.rest.plus(given[k].conformation.minus(mode.rest).times(load))
        : developedConformation(mode, definition.mesh, profile),
    );
    return { boundary, conformations };
  });
}

/** Throws if what is known to enter at time 0 is no conformation, or has one of the further flaws. */
export function checkInflow(
  definition: FlowDefinition,
  modes: readonly Mode[],
  further: FurtherFlaws = () => [],
): void {
  const { mesh, regions: side } = definition;
  for (const boundary of openingsOf(definition)) {
    const given = givenAt(definition, modes, boundary);
    const flaws = modes.flatMap((mode, k) => {
      if (given) return [...given[k].flaws, ...further(given[k].conformation, mode)];
      if (boundary.type !== "velocity") return [];
      const enters = lessThan(dot(boundary.value, normal), 0);
      return further(developedConformation(mode, mesh, boundary.value), mode).map((flaw) => ({
        ...flaw,
        indicator: conditional(enters, flaw.indicator, 0),
      }));
    });
    for (const { indicator, account } of flaws) {
      const extent = integrate(atTime(indicator, 0).ds(boundary.facets, { side }), { mesh });
      if (extent > 0) throw new InputError(`${nameOf(boundary)} ${account}.`);
    }
  }
}

function openingsOf({ boundaries }: FlowDefinition): PlacedBoundary[] {
  return boundaries.filter((boundary) => isPermeable(boundary) && !boundary.immersed);
}

function givenAt(
  { mesh }: FlowDefinition,
  modes: readonly Mode[],
  boundary: PlacedBoundary,
): GivenConformation[] | undefined {
  return givenConformations(modes, mesh, boundary.inflow, nameOf(boundary));
}

function nameOf({ name }: PlacedBoundary): string {
  return `The boundary ${describe(name)}`;
}
