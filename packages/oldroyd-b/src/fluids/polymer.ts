import {
  conditional,
  lessThan,
  type Rank,
  type Scalar,
  type Tensor,
  type Term,
} from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import type { Fluid } from "@weakform/flow";
import { type Extent, requirePositiveOver } from "@weakform/study";
import { Mode, type ModeDefinition } from "./mode.ts";

/** A solvent with one or more modes of a polymer. */
export interface ViscoelasticFluid extends Fluid {
  /** @internal */
  readonly modes: readonly ModeDefinition[];
}

/** A fluid and where it is. A flow's definition is one. */
export interface PlacedFluid extends Extent {
  readonly fluid: Fluid;
}

/** The modes of the fluid. `owner` names the scheme or function that needs them. */
export function modesOf(placed: PlacedFluid, owner: string): Mode[] {
  const { modes } = (placed.fluid ?? {}) as Partial<ViscoelasticFluid>;
  if (!modes) {
    throw new InputError(
      `${owner} needs a viscoelastic fluid, such as oldroydB({ … }). Other fluids take no scheme.`,
    );
  }
  return modes.map((mode, k) => new Mode(mode, placed, modes.length > 1 ? `${k + 1}` : ""));
}

/** Throws unless every relaxation time is above zero, for schemes that divide by it. */
export function requireMemory(modes: readonly Mode[], extent: Extent, owner: string): void {
  for (const { relaxationTime } of modes)
    requirePositiveOver(`For ${owner}, relaxationTime`, relaxationTime, extent);
}

/** Σ η / λ, over the modes that have a memory. */
export function totalModulus(modes: readonly Mode[]): Scalar {
  return modes
    .map(
      ({ relaxationTime, modulus }): Scalar => conditional(lessThan(0, relaxationTime), modulus, 0),
    )
    .reduce((sum, each) => sum.plus(each));
}

/** What a state shows: `stress` and `conformation`, and with several modes `stress1`, `conformation1`, …. */
export function polymerOutputs(
  modes: readonly Mode[],
  conformations: readonly Tensor[],
  stresses: readonly Tensor[] = modes.map((mode, k) => mode.stress(conformations[k])),
): Record<string, Term<Rank, "none">> {
  const own = modes.flatMap(({ suffix }, k) => [
    [`conformation${suffix}`, conformations[k]],
    [`stress${suffix}`, stresses[k]],
  ]);
  return { stress: stresses.reduce((sum, stress) => sum.plus(stress)), ...Object.fromEntries(own) };
}
