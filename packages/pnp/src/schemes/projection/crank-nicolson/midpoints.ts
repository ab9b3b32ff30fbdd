import type { FluidOutput } from "../fluid/momentum.ts";
import { beyond } from "../vectors.ts";

/** What a step finds only at its middle. */
export interface Midpoint {
  readonly time: number;
  /** The residual of each species' balance, which holds what the reservoirs supply. */
  readonly inflows: readonly Float64Array[];
  readonly fluid?: FluidOutput;
}

/**
 * The values at a moment, on the line through the last two midpoints, or those of the only one. The
 * scheme's own velocity and pressure at the ends of steps oscillate about these.
 */
export function extrapolated(midpoints: readonly Midpoint[], moment: number): Midpoint {
  if (midpoints.length === 1) return midpoints[0];
  const [before, last] = midpoints.slice(-2);
  const reach = (moment - last.time) / (last.time - before.time);
  const [now, earlier] = [last.fluid, before.fluid];
  return {
    time: moment,
    inflows: last.inflows.map((values, ion) => beyond(values, before.inflows[ion], reach)),
    fluid: now &&
      earlier && {
        velocity: beyond(now.velocity, earlier.velocity, reach),
        pressure: beyond(now.pressure, earlier.pressure, reach),
        reaction: beyond(now.reaction, earlier.reaction, reach),
      },
  };
}
