import {
  barycentricSplit,
  crouzeixRaviartPair,
  det,
  dot,
  grad,
  inner,
  integrate,
  inverse,
  l2Norm,
  log,
  partial,
  rectangle,
  scottVogelius,
  sin,
  sym,
  tensor,
  trace,
  unitSquare,
  type Vector,
  vector,
  x,
  y,
} from "weakform";
import { type FlowOptions, type FlowScheme, type FlowState, flow } from "weakform/flow";
import { freeEnergy, oldroydB } from "weakform/oldroyd-b";
import { stretching, tensorExp } from "../../packages/oldroyd-b/src/tensors/functions.ts";

type Options = NonNullable<Parameters<typeof freeEnergy>[0]>;

/** Half of the viscosity is the polymer's. */
export function solution(relaxationTime: number, density = 1) {
  return oldroydB({ solventViscosity: 0.5, polymerViscosity: 0.5, relaxationTime, density });
}

const entries = ([[xx, xy], [, yy]]: number[][]): number[] => [xx, xy, yy];

/** The largest difference between two lists. */
export function distance(found: readonly number[], wanted: readonly number[]): number {
  return Math.max(...wanted.map((value, k) => Math.abs(found[k] - value)));
}

/** The rate at which a fixed velocity gradient changes ψ = ln C. */
export function logarithmicSource(logarithm: number[][]): number[] {
  const psi = tensor(logarithm);
  const gradient = tensor([
    [0.4, 1],
    [-0.3, -0.4],
  ]);
  const source = tensorExp.inverseChange(psi, stretching(gradient, tensorExp(psi)));
  const mean = (row: number, column: number): number =>
    integrate(source.component(row, column).dx(), { mesh: unitSquare(1) });
  return [mean(0, 0), mean(0, 1), mean(1, 1)];
}

/** C_xx, C_xy and C_yy in shear at Wi = 1, from the equations of one cell with Δt = 0.1. */
export const SHEARED = {
  conformation: { tenSteps: [1.52792562, 0.61445671, 1], steady: [3, 1, 1] },
  log: { tenSteps: [1.50464628, 0.60395766, 0.99043843], steady: [3, 1, 1] },
  lie: { tenSteps: [1.51927251, 0.61445671, 1], steady: [3.1, 1, 1] },
} as const;

/** The same entries in creeping Couette flow, where the whole solver must find that uniform shear. */
export async function sheared(scheme: FlowScheme, until: number): Promise<number[]> {
  const { state } = await flow({
    mesh: rectangle({ size: [1, 1], cells: [3, 2], periodic: ["x"] }),
    fluid: solution(1, 0),
    boundaries: { top: { type: "velocity", value: [1, 0] } },
    scheme,
  }).evolve({ until, step: 0.1 });
  return entries(state.conformation.at([0.4, 0.3]));
}

/** The free energy of C = diag(4, 1/4) after ten steps, from the equations of one cell. */
export const RELAXED = { conformation: 0.1100575, log: 0.10699057 } as const;

/** A uniform stretch relaxes in a closed box. */
export async function relaxation(form: keyof typeof RELAXED) {
  const conformation = [
    [4, 0],
    [0, 0.25],
  ];
  const { state, audit } = await flow({
    mesh: unitSquare(4),
    fluid: solution(1),
    scheme: freeEnergy({ form }),
  }).evolve({ until: 1, step: 0.1, initial: { conformation } });
  const speed = Math.max(...state.velocity.values.map(Math.abs));
  return { speed, first: audit.history[0].freeEnergy, last: audit.freeEnergy };
}

/** What each pair adds to the options of the flow and of the scheme. */
export const PAIRS = {
  "Scott-Vogelius": { elements: scottVogelius(2) },
  "Taylor-Hood": {},
  "Crouzeix-Raviart": { elements: crouzeixRaviartPair() },
  "Crouzeix-Raviart with RT0": { elements: crouzeixRaviartPair(), projection: "raviartThomas" },
  "Crouzeix-Raviart with BDM1": {
    elements: crouzeixRaviartPair(),
    projection: "brezziDouglasMarini",
  },
  "P1/P0": { pair: "P1/P0" },
  "P1/P1": { pair: "P1/P1" },
} satisfies Record<string, Options & Pick<FlowOptions, "elements">>;

/** A vortex that decays in the unit square, at Re = 1. */
export interface Vortex extends Pick<Options, "form" | "transport" | "stress"> {
  readonly pairName: keyof typeof PAIRS;
  readonly weissenberg: number;
  readonly step: number;
  readonly steps: number;
  readonly cells: number;
}

const STREAM = sin(x.times(Math.PI))
  .times(sin(y.times(Math.PI)))
  .pow(2);

/** The first velocity of that run, the state after each step, and the audit. */
export async function decay({ pairName, weissenberg, step, steps, cells, ...variant }: Vortex) {
  const { elements, ...options }: Options & Pick<FlowOptions, "elements"> = PAIRS[pairName];
  const square = unitSquare(cells);
  const problem = flow({
    mesh: pairName === "Scott-Vogelius" ? barycentricSplit(square) : square,
    fluid: solution(weissenberg),
    elements,
    scheme: freeEnergy({ ...variant, ...options }),
  });
  // An instant's step projects the vortex on the velocities that meet the constraints.
  const initial = { velocity: vector(partial(STREAM, 1), partial(STREAM, 0).neg()) };
  const { velocity } = (await problem.evolve({ until: 1e-6, step: 1e-6, initial })).state;
  const states: FlowState[] = [];
  const { audit } = await problem.evolve({
    until: steps * step,
    step,
    initial: { velocity },
    onStep: ({ state }) => states.push(state),
  });
  return { start: velocity, states, audit };
}

/** F and Φ of a state, integrated apart from the audit. A nonconforming velocity dissipates 2 μ |D|². */
function energies(state: FlowState, weissenberg: number, rule = {}) {
  const { velocity, conformation } = state;
  const entropy = trace(conformation)
    .minus(log(det(conformation)))
    .minus(2);
  const relaxing = trace(conformation.plus(inverse(conformation))).minus(4);
  const [gradient, strain] = [grad(velocity), sym(grad(velocity))];
  const isConforming = velocity.element.continuity === "continuous";
  const viscous = isConforming ? inner(gradient, gradient).times(0.5) : inner(strain, strain);
  const kinetic = dot(velocity, velocity).times(0.5);
  return {
    energy: integrate(kinetic.dx().plus(entropy.times(0.25 / weissenberg).dx(rule))),
    dissipation: integrate(viscous.dx().plus(relaxing.times(0.25 / weissenberg ** 2).dx(rule))),
  };
}

/** The largest Fⁿ⁺¹ − Fⁿ + Δt Φⁿ⁺¹ over F⁰. With a `start`, ‖uⁿ⁺¹ − uⁿ‖² / 2 is added. */
export function worstBalance(
  { start, states, audit }: { start?: Vector } & Omit<Awaited<ReturnType<typeof decay>>, "start">,
  weissenberg: number,
  rule: object = { degree: 1 },
): number {
  const first = audit.history[0].freeEnergy;
  const measured = states.map((state) => energies(state, weissenberg, rule));
  const balances = measured.map(({ energy, dissipation }, k) => {
    const jolt = start ? l2Norm(states[k].velocity.minus(states[k - 1]?.velocity ?? start)) : 0;
    const before = measured[k - 1]?.energy ?? first;
    return energy - before + jolt ** 2 / 2 + audit.history[k + 1].step * dissipation;
  });
  return Math.max(...balances) / first;
}

/** How far a linear stress's velocity and cell means come from a constant one's, and its largest slope. */
export async function linearAgainstConstant(vortex: Vortex) {
  const [constant, linear] = [await decay(vortex), await decay({ ...vortex, stress: "linear" })];
  const gaps = linear.states.flatMap((state, k) => {
    const { velocity, conformation } = constant.states[k];
    const probes = [0.13, 0.41, 0.77].flatMap((a) => [0.22, 0.58, 0.91].map((b) => [a, b]));
    const means = probes.map((at) =>
      distance(entries(state.conformation.at(at)), entries(conformation.at(at))),
    );
    return [distance([...state.velocity.values], [...velocity.values]), ...means];
  });
  const [{ fields, conformation }] = linear.states;
  return { gap: Math.max(...gaps), slope: l2Norm(conformation.minus(fields.linearConformation)) };
}

/**
 * For the Lie form: the least eigenvalue over its bound Δt / (λ + Δt), and the most by which a step
 * exceeds ‖u‖² + G ∫ tr C ≤ ‖uⁿ‖² + G (∫ tr Cⁿ + 2 Δt / λ) / (1 + Δt / λ), as a part of the right side.
 */
export async function lieBounds(vortex: Omit<Vortex, "form">) {
  const { states, audit } = await decay({ ...vortex, form: "lie" });
  const [ratio, modulus] = [vortex.step / vortex.weissenberg, 0.5 / vortex.weissenberg];
  const traces = [2, ...states.map(({ conformation }) => integrate(trace(conformation).dx()))];
  const speeds = audit.history.map(({ kineticEnergy }) => 2 * kineticEnergy);
  const excesses = states.map((_, k) => {
    const bound = speeds[k] + (modulus * (traces[k] + 2 * ratio)) / (1 + ratio);
    return (speeds[k + 1] + modulus * traces[k + 1]) / bound - 1;
  });
  return { margin: (audit.minEigenvalue * (1 + ratio)) / ratio, excess: Math.max(...excesses) };
}
