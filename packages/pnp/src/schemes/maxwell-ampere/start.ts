import { atTime, extremes, type Field } from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { brief, type StepperSettings } from "@weakform/study";
import { initialConcentrations } from "../../model/initial.ts";
import type { ElectrolyteInitial } from "../../options.ts";
import type { VolumeGrid } from "../volumes/grid.ts";

/** A formula that vanishes at a site may come out this part of its largest value below zero. */
const ROUND_OFF = 1e-14;

/** The initial concentrations at the sites. */
export function startingFields(
  { model, ions }: VolumeGrid,
  settings: Pick<StepperSettings<ElectrolyteInitial>, "initial" | "start">,
): Field<"scalar">[] {
  return initialConcentrations(model, settings).map((concentration, ion) => {
    const values = ions.means(atTime(concentration, settings.start))();
    const [least, greatest] = extremes(values);
    if (least >= -ROUND_OFF * greatest && Number.isFinite(greatest)) {
      return ions.space.fields(values.map((value) => Math.max(value, 0)));
    }
    throw new InputError(
      `The initial concentration of ${describe(model.ions[ion].name)} must be zero or positive, ` +
        `but ranges from ${brief(least)} to ${brief(greatest)} at the sites of the control volumes.`,
    );
  });
}
