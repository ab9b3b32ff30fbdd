/** Checks of the semi-Lagrangian scheme of Lee, Xu and Zhang, whose paper has no computations. */
import {
  abs,
  conditional,
  discontinuous,
  div,
  dot,
  exp,
  type Field,
  grad,
  identity,
  inner,
  integrate,
  interpolate,
  l2Norm,
  lessThan,
  partial,
  position,
  project,
  rectangle,
  sin,
  space,
  type Tensor,
  tensorOf,
  trace,
  transpose,
  unitSquare,
  type Vector,
  vector,
  x,
  y,
} from "weakform";
import { type FlowScheme, flow } from "weakform/flow";
import { oldroydB, semiLagrangian } from "weakform/oldroyd-b";
import { defineFlow } from "../../packages/flow/src/index.ts";
import { modesOf } from "../../packages/oldroyd-b/src/fluids/polymer.ts";
import { SYMMETRIC } from "../../packages/oldroyd-b/src/schemes/cellwise-model.ts";
import { withConservingPair } from "../../packages/oldroyd-b/src/schemes/semi-lagrangian/elements.ts";
import {
  type TracedStep,
  tracedStep,
} from "../../packages/oldroyd-b/src/schemes/semi-lagrangian/equations.ts";
import {
  type StepEquations,
  splitMethod,
} from "../../packages/oldroyd-b/src/stepping/split-stepper.ts";
import { Stage } from "../../packages/oldroyd-b/src/stepping/stage.ts";

const SOLUTION = { solventViscosity: 0.5, polymerViscosity: 0.5, relaxationTime: 1, density: 1 };
const ROTATION = vector(y.neg(), x);

/** The scheme, with a look at its step or a change to it. */
function opened(change: (equations: TracedStep, stage: Stage) => StepEquations): FlowScheme {
  const name = "semiLagrangian";
  const method: FlowScheme["method"] = (given) =>
    splitMethod(name, withConservingPair(given), (stage) =>
      change(tracedStep(stage, modesOf(stage.setting, name)), stage),
    );
  return { name, method };
}

const entriesOf = ([[xx, xy], [, yy]]: number[][]): number[] => [xx, xy, yy];

/** C_xx, C_xy and C_yy in a linear flow without end, in which transport changes nothing. Δt = 0.1 λ. */
export async function homogeneous(velocity: Vector, steps: number): Promise<number[]> {
  const scheme = opened((equations, stage) => {
    const carried = equations.carried.conformations[0] as Field<"tensor">;
    const previous = stage.previous("conformation", SYMMETRIC);
    return { ...equations, prepare: () => carried.values.set(previous.values) };
  });
  const { state } = await flow({
    mesh: unitSquare(1),
    fluid: oldroydB({ ...SOLUTION, density: 0 }),
    boundaries: { "*": { type: "velocity", value: velocity } },
    scheme,
  }).evolve({ until: steps / 10, step: 0.1 });
  return entriesOf(state.conformation.at([0.4, 0.3]));
}

/** Ten steps of 0.1 λ from a uniform stretch diag(4, 1/4), which moves no fluid. */
export async function relaxation() {
  const conformation = [
    [4, 0],
    [0, 0.25],
  ];
  const { state } = await flow({
    mesh: unitSquare(3),
    fluid: oldroydB(SOLUTION),
    scheme: semiLagrangian(),
  }).evolve({ until: 1, step: 0.1, initial: { conformation } });
  return {
    entries: entriesOf(state.conformation.at([0.4, 0.3])),
    topSpeed: Math.max(...state.velocity.values.map(Math.abs)),
  };
}

/** A vortex that decays in steps of 0.01, with the worst of each step's invariants. */
export async function decayingVortex(relaxationTime: number, cells: number, steps: number) {
  const step = 0.01;
  const stream = sin(x.times(Math.PI))
    .times(sin(y.times(Math.PI)))
    .pow(2);
  let [residual, divergence] = [0, 0];
  let carried: TracedStep["carried"];
  const { audit } = await flow({
    mesh: unitSquare(cells),
    fluid: oldroydB({ ...SOLUTION, relaxationTime }),
    scheme: opened((equations) => {
      carried = equations.carried;
      return equations;
    }),
  }).evolve({
    until: steps * step,
    step,
    initial: { velocity: vector(partial(stream, 1), partial(stream, 0).neg()) },
    onStep({ state: { velocity, conformation } }) {
      const excess = imbalance(carried, velocity, conformation, step, relaxationTime);
      residual = Math.max(residual, Math.abs(excess));
      divergence = Math.max(divergence, l2Norm(div(velocity)));
    },
  });
  const floor = step / (relaxationTime + step);
  return { residual, divergence, margin: audit.minEigenvalue - floor, audit };
}

/** The two sides of the energy identity, as their ratio less 1. */
function imbalance(
  { velocity: traced, conformations: [carried], degree }: TracedStep["carried"],
  u: Field<"vector">,
  conformation: Tensor,
  step: number,
  relaxationTime: number,
): number {
  const [modulus, decay] = [SOLUTION.polymerViscosity / relaxationTime, step / relaxationTime];
  const gradient = project(space(u.mesh, tensorOf(discontinuous(0))), grad(u));
  const deformed = conformation.minus(identity.times(decay / (1 + decay)));
  const left = dot(u, u)
    .plus(trace(conformation).times(modulus))
    .plus(dot(u.minus(traced), u.minus(traced)))
    .plus(inner(grad(u), grad(u)).times(2 * step * SOLUTION.solventViscosity))
    .plus(trace(dot(dot(gradient, deformed), transpose(gradient))).times(modulus * step ** 2));
  const right = dot(traced, traced).plus(
    trace(carried)
      .plus(2 * decay)
      .times(modulus / (1 + decay)),
  );
  return integrate(left.dx({ degree })) / integrate(right.dx({ degree })) - 1;
}

function rotating(cells: number, density: number) {
  const background = identity.times(1e-9);
  return {
    mesh: rectangle({ origin: [-1, -1], size: [2, 2], cells: [cells, cells] }),
    fluid: oldroydB({ solventViscosity: 1, polymerViscosity: 0, relaxationTime: 1e12, density }),
    boundaries: { "*": { type: "velocity", value: ROTATION, conformation: background } },
  } as const;
}

/** The mean relative change of the radius from a point to its foot, for a rotation by half a radian. */
export function radiusDrift(): number {
  const stage = new Stage(withConservingPair(defineFlow(rotating(4, 1))));
  const { mesh, elements } = stage.setting;
  const { carried, prepare } = tracedStep(stage, modesOf(stage.setting, "semiLagrangian"));
  stage.velocity.values.set(interpolate(space(mesh, elements.u), ROTATION).values);
  stage.step.value = 0.5;
  prepare?.();
  // The speed at a foot is its radius. Paths from beyond the unit circle meet the boundary.
  const square = dot(position, position);
  const drift = abs(dot(carried.velocity, carried.velocity).over(square).pow(0.5).minus(1));
  const inner = conditional(lessThan(square, 0.9), drift, 0);
  return integrate(inner.dx({ degree: carried.degree })) / (0.9 * Math.PI);
}

/** How far, in cell widths, the centroid of a bump at (0.5, 0) is from its exact place after a rotation. */
export async function bumpDrift(
  cells: number,
  steps: number,
  angle = 2 * Math.PI,
): Promise<number> {
  const offset = position.minus([0.5, 0]);
  const bump = exp(dot(offset, offset).times(-50)).plus(1e-9);
  const { state } = await flow({ ...rotating(cells, 0), scheme: semiLagrangian() }).evolve({
    until: angle,
    step: angle / steps,
    initial: { velocity: ROTATION, conformation: identity.times(bump) },
  });
  const weight = trace(state.conformation);
  const [across, up] = [x, y].map((s) => integrate(weight.times(s).dx()) / integrate(weight.dx()));
  return Math.hypot(across - Math.cos(angle) / 2, up - Math.sin(angle) / 2) / (2 / cells);
}
