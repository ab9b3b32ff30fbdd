import { abs, atTime, dot, functional, magnitude, normal, parameter } from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { type FlowDefinition, isPermeable } from "@weakform/flow";

/** The part of a wall's speed that may cross it because the wall is a polygon. */
const LEAK = 0.1;

/** Gives a function that throws if, at a time, fluid crosses the rim. Walls may move along themselves. */
export function sealCheck({ mesh, regions, boundaries }: FlowDefinition): (moment: number) => void {
  const clock = parameter(0);
  const gauges = boundaries
    .filter((boundary) => isPermeable(boundary) && !boundary.immersed)
    .map((boundary) => {
      const { name, facets } = boundary;
      if (boundary.type !== "velocity") return { name, excess: () => 1 };
      const velocity = atTime(boundary.value, clock);
      const excess = abs(dot(velocity, normal)).minus(magnitude(velocity).times(LEAK));
      return { name, excess: functional(excess.ds(facets, { side: regions }), mesh) };
    });
  return (moment) => {
    clock.value = moment;
    const leaking = gauges.find(({ excess }) => excess() > 0);
    if (!leaking) return;
    throw new InputError(
      `auxiliaryVariable needs a closed cell, but fluid crosses ${describe(leaking.name)}. ` +
        "Use modifiedCrankNicolson, or the default scheme.",
    );
  };
}
