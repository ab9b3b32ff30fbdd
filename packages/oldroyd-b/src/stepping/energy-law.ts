import { dependsOn, isUniform, parametersOf, time } from "@weakform/assembly";
import { type FlowDefinition, isPermeable } from "@weakform/flow";
import type { Mode } from "../fluids/mode.ts";

/**
 * What the discrete energy laws ask of the data: an Oldroyd-B fluid whose modulus is one fixed number
 * for each mode, and no boundary that fluid could cross.
 */
export function admitsEnergyLaw(
  { mesh, boundaries }: FlowDefinition,
  modes: readonly Mode[],
): boolean {
  const isConstant = ({ modulus }: Mode): boolean =>
    isUniform(modulus, mesh) && parametersOf([modulus]).length === 0 && !dependsOn(modulus, time);
  return modes.every((mode) => mode.isHookean && isConstant(mode)) && !boundaries.some(isPermeable);
}

/** Whether the fluid slides along any wall. Where that is bent, the velocity crosses it in places. */
export function hasSlip({ boundaries }: FlowDefinition): boolean {
  return boundaries.some(({ type }) => type === "slip" || type === "navierSlip");
}
