import { integrate, scalar } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import { type FlowDefinition, restingViscosity } from "@weakform/flow";
import { rangeOver } from "@weakform/study";
import { type ElectrolyteModel, greatestDiffusivity } from "../../../model/model.ts";

/** What both projection schemes let users say of the pressure. */
export interface ProjectionOptions {
  /**
   * `true` corrects the pressure by a projection, and `false` solves for it with the velocity. By
   * default it is projected where that is possible and the step is short beside the viscous time.
   */
  readonly projection?: boolean;
}

/** In a gap of width L, a projection removes half of a pressure's error when ν step / L² is about this. */
const LONGEST_VISCOUS_STEP = 0.1;

/** Under error control, steps reach about this part of the time of diffusion across the gap. */
const USUAL_DIFFUSIVE_STEP = 0.01;

/** Throws if a projection is asked for that the flow does not admit. */
export function checkProjection({ flow }: ElectrolyteModel, projection?: boolean): void {
  const obstacle = flow && projection && obstacleOf(flow);
  if (obstacle) throw new InputError(`A projection needs ${obstacle}. Give projection: false.`);
}

/** Whether a run with this fixed step, or with none, is to project. */
export function isProjected(
  model: ElectrolyteModel,
  flow: FlowDefinition,
  step: number | undefined,
  projection?: boolean,
): boolean {
  const { mesh, cells, rim, regions, density } = flow;
  if (projection !== undefined) return projection;
  if (!density || obstacleOf(flow)) return false;
  if (rim.length === 0) return true;
  const volume = integrate(scalar(1).dx(regions), { mesh });
  const gap = (2 * volume) / integrate(scalar(1).ds(rim, { side: regions }), { mesh });
  const [, kinematic] = rangeOver(restingViscosity(flow).over(density), mesh, cells);
  const usual = step ?? (USUAL_DIFFUSIVE_STEP * gap ** 2) / greatestDiffusivity(model);
  return kinematic * usual <= LONGEST_VISCOUS_STEP * gap ** 2;
}

function obstacleOf({ mesh, cells, density, elements, chambers }: FlowDefinition): string | false {
  if (!density || !(rangeOver(density, mesh, cells)[0] > 0)) return "a positive density";
  if (elements.p.continuity !== "continuous") return "a continuous pressure";
  const isEnclosed = chambers.length === 1 && chambers[0].closed;
  return !isEnclosed && "one body of fluid without open or traction boundaries";
}
