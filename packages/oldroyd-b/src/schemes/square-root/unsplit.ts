import type { Vector } from "@weakform/assembly";
import type { FieldSet } from "@weakform/study";
import { convectedInertia } from "../../stepping/inertia.ts";
import type { StepEquations } from "../../stepping/split-stepper.ts";
import type { FactoredPolymer, Lagging } from "./polymer.ts";

/** A linear step: the carrier, and the factor that is stretched, are those at its start. */
export function semiImplicitStep(polymer: FactoredPolymer): StepEquations {
  const previous = polymer.parts.map((part) => part.previous);
  return unsplitStep(
    polymer,
    () => polymer.stage.velocity,
    () => previous,
  );
}

/** The step of Lozinski and Owens (2003), which lags nothing. */
export function implicitStep(polymer: FactoredPolymer): StepEquations {
  return unsplitStep(
    polymer,
    (velocity) => velocity,
    (unknown: FieldSet) => polymer.parts.map((part) => part.level(unknown)),
  );
}

function unsplitStep(
  polymer: FactoredPolymer,
  carrierOf: (velocity: Vector) => Vector,
  lagging: Lagging,
): StepEquations {
  const equations = polymer.equations(
    (context) =>
      polymer
        .carriage(context, carrierOf(context.unknown.vector("velocity")))
        .plus(polymer.deformation(context, lagging(context.unknown))),
    lagging,
  );
  return {
    ...equations,
    inertia: (velocity, test, density) =>
      convectedInertia(polymer.stage, carrierOf(velocity))(velocity, test, density),
  };
}
