import { h1Norm, l2Norm, transfer, unitSquare, vector, x } from "weakform";
import { type FlowState, flow } from "weakform/flow";
import { diffusiveCharacteristics, oldroydB } from "weakform/oldroyd-b";
import { solution, worstBalance } from "./boyaval-lelievre-mangoubi.ts";

type Options = NonNullable<Parameters<typeof diffusiveCharacteristics>[0]>;

const speed = x.times(x.minus(1)).pow(2).times(16);
const LID = { top: { type: "velocity", value: vector(speed, 0) } } as const;

/** A run of the cavity with Re = 1 and ε = 0.01. */
export interface Cavity extends Options {
  readonly cells: number;
  readonly step: number;
  readonly until: number;
  /** Default: 0.5. */
  readonly weissenberg?: number;
}

/** The cavity under the lid 16 x² (1 − x)², started from rest. */
export function cavity({ cells, step, until, weissenberg = 0.5, ...options }: Cavity) {
  return flow({
    mesh: unitSquare(cells),
    fluid: solution(weissenberg),
    boundaries: LID,
    scheme: diffusiveCharacteristics({ diffusion: 0.01, ...options }),
  }).evolve({ until, step });
}

/** Its creeping flow without a polymer, which one step gives. */
export async function stokesCavity(cells: number): Promise<FlowState> {
  const fluid = oldroydB({
    solventViscosity: 1,
    polymerViscosity: 0,
    relaxationTime: 1,
    density: 0,
  });
  const scheme = diffusiveCharacteristics();
  const problem = flow({ mesh: unitSquare(cells), fluid, boundaries: LID, scheme });
  return (await problem.evolve({ until: 1e-6, step: 1e-6 })).state;
}

/** The L² and H¹ distances of a velocity from one on a finer mesh. */
export function velocityErrors(coarse: FlowState, fine: FlowState): number[] {
  const error = transfer(coarse.velocity, fine.mesh).minus(fine.velocity);
  return [l2Norm(error), h1Norm(error)];
}

/** Drives the cavity with the upwinded vertex variant, stops the lid, and goes on for as long again. */
export async function stoppedLid(run: Required<Omit<Cavity, keyof Options>>) {
  const options = { variant: "vertex", transport: "upwind", diffusion: 0.01 } as const;
  const { mesh, velocity, conformation } = (await cavity({ ...run, ...options })).state;
  const states: FlowState[] = [];
  const { audit } = await flow({
    mesh,
    fluid: solution(run.weissenberg),
    scheme: diffusiveCharacteristics(options),
  }).evolve({
    until: run.until,
    step: run.step,
    initial: { velocity, conformation },
    onStep: ({ state }) => states.push(state),
  });
  return { audit, balance: worstBalance({ states, audit }, run.weissenberg, { lumped: true }) };
}
