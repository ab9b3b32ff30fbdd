import { flow } from "@weakform/flow";
import { rectangle } from "@weakform/mesh";
import { oldroydB } from "../index.ts";
import type { SchemeCase } from "./schemes.ts";

/** The speed on the centre line of a channel after a force of 3 sets in, at Re = Wi = 1 (Waters and King 1970). */
export function watersKing(solventShare: number, time: number): number {
  let speed = 1.5;
  for (let n = 1; n <= 2000; n++) {
    const wave = (n - 0.5) * Math.PI;
    speed += ((6 * (-1) ** n) / wave ** 3) * amplitude(wave ** 2, solventShare, time);
  }
  return speed;
}

function amplitude(square: number, solventShare: number, time: number): number {
  const damping = (1 + solventShare * square) / 2;
  const root = Math.sqrt(Math.abs(damping ** 2 - square));
  const weight = (damping - square) / root;
  if (damping ** 2 < square)
    return Math.exp(-damping * time) * (Math.cos(root * time) + weight * Math.sin(root * time));
  const [slow, fast] = [root, -root].map((rate) => Math.exp((rate - damping) * time));
  return ((1 + weight) * slow + (1 - weight) * fast) / 2;
}

/** A run of that flow. `cells` lie across the half-width, and `times` are multiples of the step. */
export interface Startup {
  readonly solventShare: number;
  readonly cells: number;
  readonly step: number;
  readonly times: readonly number[];
}

/** The speeds on the centre line that a scheme finds. */
export async function startupSpeeds(
  { options }: Pick<SchemeCase, "options">,
  { solventShare, cells, step, times }: Startup,
): Promise<number[]> {
  const mesh = rectangle({ size: [4 / cells, 1], cells: [4, cells], periodic: ["x"] });
  const viscosities = { solventViscosity: solventShare, polymerViscosity: 1 - solventShare };
  const speeds: number[] = [];
  await flow({
    mesh,
    fluid: oldroydB({ ...viscosities, relaxationTime: 1, density: 1 }),
    bodyForce: [3, 0],
    boundaries: { bottom: { type: "slip" } },
    ...options(mesh),
  }).evolve({
    until: Math.max(...times),
    step,
    onStep(report) {
      if (times.some((time) => Math.abs(time - report.time) < step / 2))
        speeds.push(report.state.velocity.at([1 / cells, 0])[0]);
    },
  });
  return speeds;
}
