/** The flows of Djoko, Koko and Sayah (2025): an Oldroyd-B fluid in a square with slipping walls. */
import {
  abs,
  atTime,
  average,
  dot,
  exp,
  grad,
  identity,
  inner,
  integrate,
  jump,
  normal,
  rectangle,
  type Scalar,
  sym,
  type Tensor,
  tanh,
  time,
  trace,
  unitSquare,
  type Vector,
  vector,
  x,
  y,
} from "weakform";
import { type FlowOptions, type FlowScheme, flow } from "weakform/flow";
import { oldroydB, squareRoot } from "weakform/oldroyd-b";
import { squareRootStep } from "../../packages/oldroyd-b/src/schemes/square-root/scheme.ts";
import { splitMethod } from "../../packages/oldroyd-b/src/stepping/split-stepper.ts";
import { tensorSqrt } from "../../packages/oldroyd-b/src/tensors/functions.ts";

export const STEPPINGS = ["semiImplicit", "implicit", "splitting"] as const;

type Stepping = (typeof STEPPINGS)[number];

/** Re = We = 1, and half of the viscosity is the solvent's. */
const fluid = oldroydB({
  solventViscosity: 0.5,
  polymerViscosity: 0.5,
  relaxationTime: 1,
  density: 1,
});
const initial = { conformation: identity.times(1.4) };

const WALL = { type: "navierSlip", friction: 1 } as const;
const MOVING = { ...WALL, wallVelocity: [0.2, 0] };
const ramp = tanh(time).plus(1);
const [bumpX, bumpY] = [x, y].map((s) => s.times(s.minus(1)).pow(2));
const traction = vector(ramp.times(bumpX).times(8), 0);

/** No driving, their first test and their second. */
const DRIVING = {
  none: { boundaries: { "*": WALL } },
  force: {
    bodyForce: vector(ramp.times(bumpX).times(bumpY), exp(time.neg()).times(x).times(y)),
    boundaries: { "*": WALL, top: MOVING, bottom: MOVING },
  },
  lid: { boundaries: { "*": WALL, top: { type: "navierSlip", friction: 0, traction } } },
} satisfies Record<string, Partial<FlowOptions>>;

/** C_xx, C_xy and C_yy after ten steps of 0.1 in a shear of 1, from the equations of one cell. */
export const SHEARED: Record<Stepping, number[]> = {
  semiImplicit: [1.49184037, 0.59592981, 1.04711323],
  implicit: [1.52035705, 0.59560029, 1.04711323],
  splitting: [1.55584003, 0.61920433, 1.03970726],
};

/** The same from Couette flow along an axis: the entries along the flow, mixed, and across it. */
export async function sheared(stepping: Stepping, along: 0 | 1): Promise<number[]> {
  const velocity = along === 0 ? vector(y, 0) : vector(0, x);
  const { state } = await flow({
    mesh: rectangle({ size: [1, 1], cells: [3, 3], periodic: [along === 0 ? "x" : "y"] }),
    fluid,
    boundaries: { "*": { type: "velocity", value: velocity } },
    scheme: squareRoot({ stepping }),
  }).evolve({ until: 1, step: 0.1, initial: { velocity } });
  const entries = state.conformation.at([0.4, 0.3]);
  return [entries[along][along], entries[0][1], entries[1 - along][1 - along]];
}

export interface Run {
  readonly stepping?: Stepping;
  readonly cells: number;
  readonly step: number;
  readonly until: number;
}

/** The paper's energy, which is twice `traceEnergy`, and u_x at (0.25, 0.25) and in the middle of the lid. */
export async function slippingSquare(driving: keyof typeof DRIVING, run: Run) {
  const { stepping, cells, step, until } = run;
  const { state, audit } = await flow({
    mesh: unitSquare(cells),
    fluid,
    scheme: squareRoot({ stepping }),
    ...DRIVING[driving],
  }).evolve({ until, step, initial });
  return {
    energy: 2 * audit.traceEnergy,
    speed: state.velocity.at([0.25, 0.25])[0],
    lidSpeed: state.velocity.at([0.5, 1])[0],
    topSpeed: Math.max(...state.velocity.values.map(Math.abs)),
    audit,
  };
}

interface Level {
  readonly velocity: Vector;
  readonly conformation: Tensor;
}

/** Over the steps of the second test: the largest residual of the energy identity, and the least eigenvalue over Δt/λ. */
export async function energyIdentity({ stepping = "semiImplicit", cells, step, until }: Run) {
  let last: Level = { velocity: vector(0, 0), ...initial };
  let residual = 0;
  const { audit } = await flow({
    mesh: unitSquare(cells),
    fluid,
    scheme: showingFactor(stepping),
    ...DRIVING.lid,
  }).evolve({
    until,
    step,
    initial,
    onStep({ state, time: moment }) {
      const carrier = stepping === "implicit" ? state.velocity : last.velocity;
      const factor = state.fields.factor as Tensor;
      const excess = imbalance(last, state, { factor, carrier, step, moment });
      residual = Math.max(residual, Math.abs(excess));
      last = state;
    },
  });
  const least = Math.min(...audit.history.slice(1).map((row) => row.minEigenvalue));
  return { residual, margin: least / step };
}

function showingFactor(stepping: Stepping): FlowScheme {
  const method: FlowScheme["method"] = (definition) =>
    splitMethod("squareRoot", definition, (stage) => {
      const equations = squareRootStep(stage, stepping);
      return {
        ...equations,
        outputs: (fields) => ({ ...equations.outputs(fields), factor: fields.tensor("factor") }),
      };
    });
  return { name: "squareRoot", method };
}

/** The change of the energy, plus all that a step dissipates, less what it is supplied. */
function imbalance(
  last: Level,
  next: Level,
  {
    factor,
    carrier,
    step,
    moment,
  }: { factor: Tensor; carrier: Vector; step: number; moment: number },
): number {
  const square = (value: Vector | Tensor): Scalar => inner(value as Tensor, value as Tensor);
  const energy = ({ velocity, conformation }: Level): Scalar =>
    square(velocity).plus(trace(conformation).times(0.5));
  const u = next.velocity;
  const bulk = energy(next)
    .minus(energy(last))
    .plus(square(u.minus(last.velocity)))
    .plus(square(factor.minus(tensorSqrt(last.conformation))).times(0.5))
    .plus(square(factor).times(0.5 * step))
    .plus(square(sym(grad(u))).times(2 * step))
    .minus(step);
  const jumps = abs(dot(average(carrier), normal)).times(square(jump(factor)));
  const boundary = square(u)
    .ds(["left", "bottom", "right"])
    .minus(dot(atTime(traction, moment), u).ds("top", { degree: 6 }));
  // |a·n| has kinks, so the identity holds for the scheme's own rule on the edges.
  const upwinding = integrate(jumps.dS({ degree: 6 }));
  return integrate(bulk.dx()) + step * (0.5 * upwinding + 2 * integrate(boundary));
}
