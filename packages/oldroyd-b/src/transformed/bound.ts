import type { Tensor } from "@weakform/assembly";
import type { Watch } from "../audit.ts";
import { type Flaw, unlessBelow } from "../data/given.ts";
import { greatestEigenvalue } from "../tensors/functions.ts";
import type { TransformedMode } from "./transformed-mode.ts";

/** H grows without limit as an eigenvalue nears the bound, so a run stops at this part of it. */
const NEAR = 0.99;

const ADVICE = "Give tanhConformation a larger bound, or use logConformation";

/** Data that a bounded transformation cannot hold. */
export function boundFlaws(conformation: Tensor, { transformation }: TransformedMode): Flaw[] {
  const { bound } = transformation;
  const account = `has a conformation with an eigenvalue that is not below the scheme's bound. ${ADVICE}`;
  return bound ? [unlessBelow(greatestEigenvalue(conformation), bound, account)] : [];
}

/** `boundUsed`, the greatest eigenvalue over the bound, where the fluid's own bound is not that. */
export function boundWatches(
  conformations: readonly Tensor[],
  parts: readonly TransformedMode[],
): Watch[] {
  const values = parts.flatMap(({ mode, transformation: { bound } }, k) =>
    bound && bound !== mode.traceBound ? greatestEigenvalue(conformations[k]).over(bound) : [],
  );
  const guarantee = {
    holds: (used: number) => used < NEAR,
    breach: `The conformation nears the bound of the scheme. ${ADVICE}.`,
  };
  return values.length > 0 ? [{ name: "boundUsed", summary: "largest", values, guarantee }] : [];
}
