import { quadraticBubble } from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import { defineFlow, type FlowDefinition, type FlowOptions } from "@weakform/flow";
import { barycentricSplit } from "@weakform/mesh";

/**
 * The options under which a flow gives a velocity without divergence: reconstructed, or with
 * Scott-Vogelius elements on the barycentric split. Refuses those under which it cannot.
 */
export function solenoidalFlow(scheme: string, { options }: FlowDefinition): FlowOptions {
  const { mesh, elements = quadraticBubble(), pressureRobust = true } = options;
  if (mesh.dimension !== 2 || mesh.axisymmetric) {
    throw new InputError(
      `${scheme} cannot take a flow ${mesh.axisymmetric ? "around an axis" : "in three dimensions"}, ` +
        "as it has solenoidal face fluxes only in a plane. The default scheme, entropyVariables, can.",
    );
  }
  if (elements.p.continuity !== "none" || !pressureRobust) {
    throw new InputError(
      `${scheme} needs a velocity without divergence. Leave out the flow's pressureRobust, and its ` +
        "elements unless they are quadraticBubble() or scottVogelius(2).",
    );
  }
  const robust = { ...options, elements, pressureRobust };
  const isSolenoidal = defineFlow(robust).reconstruction === undefined;
  return isSolenoidal ? { ...robust, mesh: barycentricSplit(mesh) } : robust;
}
