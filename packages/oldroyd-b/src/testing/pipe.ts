import { flow } from "@weakform/flow";
import type { Mesh } from "@weakform/mesh";
import { oldroydB } from "../index.ts";
import { SOLUTION } from "./channel.ts";

/** The groups at the ends of a pipe of radius 1 and length 1 along the mesh's last axis, and its wall. */
export interface PipeGroups {
  readonly inlet: string;
  readonly outlet: string;
  readonly wall: string;
}

/**
 * Oldroyd-B flow between open ends, with u = 1 − r² and λ = 0.5: each quantity with its closed form.
 * The polymer has τ_rz = −2 η r and τ_zz = 8 η λ r².
 */
export async function pipeFlow(mesh: Mesh, { inlet, outlet, wall }: PipeGroups) {
  const state = await flow({
    mesh,
    fluid: oldroydB({ ...SOLUTION, relaxationTime: 0.5 }),
    boundaries: { [inlet]: { type: "open", pressure: 4 }, [outlet]: { type: "open" } },
  }).steady();
  const axis = mesh.dimension - 1;
  const at = (radius: number): number[] => (axis === 1 ? [radius, 0.5] : [radius, 0, 0.5]);
  const stress = state.stress.at(at(0.7));
  const comparisons: Record<string, readonly [value: number, reference: number]> = {
    "Flow rate": [state.flowRate(outlet), Math.PI / 2],
    "Speed on the axis": [state.velocity.at(at(0))[axis], 1],
    "Force on the wall": [state.force(wall)[axis], 4 * Math.PI],
    "Shear stress at r = 0.7": [stress[0][axis], -2 * 0.41 * 0.7],
    "Axial stress at r = 0.7": [stress[axis][axis], 4 * 0.41 * 0.7 ** 2],
  };
  return comparisons;
}
