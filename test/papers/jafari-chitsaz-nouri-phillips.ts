// The channel flows of Jafari, Chitsaz, Nouri and Phillips (2018): Re = 1, a solvent share of 0.1.
import { l2Norm, pointwise, rectangle, tensor, vector, y } from "weakform";
import { type FlowScheme, flow } from "weakform/flow";
import { feneP, oldroydB, tanhConformation } from "weakform/oldroyd-b";

const [SOLVENT, EXTENSIBILITY, LENGTH] = [0.1, 60, 4];
const viscosities = { solventViscosity: SOLVENT, polymerViscosity: 1 - SOLVENT, density: 1 };

/** The paper's FENE-P fluid. */
export function paperFluid(relaxationTime: number) {
  return feneP({ ...viscosities, relaxationTime, extensibility: EXTENSIBILITY });
}

/** The root of an increasing function, by bisection. */
function rootOf(f: (at: number) => number, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let k = 0; k < 52; k++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}

/** The developed FENE-P flow under a pressure gradient, from the paper's appendix A. */
function developedFlow(weissenberg: number, gradient: number) {
  const local = (height: number) => {
    const rateAt = (a: number) => (gradient * (0.5 - height)) / (SOLVENT + (1 - SOLVENT) * a);
    const cubic = (a: number) =>
      2 * (weissenberg * rateAt(a)) ** 2 * a ** 3 + (EXTENSIBILITY + 2) * a - EXTENSIBILITY;
    const yy = rootOf(cubic, 0, 1);
    const rate = rateAt(yy);
    const xy = weissenberg * rate * yy ** 2;
    return { rate, yy, xy, xx: yy + (2 * xy ** 2) / yy };
  };
  const speed = (height: number): number => {
    const width = height / 200;
    const rates = Array.from({ length: 200 }, (_, k) => local((k + 0.5) * width).rate);
    return width * rates.reduce((sum, rate) => sum + rate);
  };
  const [xx, xy, yy] = (["xx", "xy", "yy"] as const).map((entry) =>
    pointwise({ value: (height) => local(height)[entry] })(y),
  );
  const conformation = tensor([
    [xx, xy],
    [xy, yy],
  ]);
  return { conformation, velocity: vector(pointwise({ value: speed })(y), 0) };
}

const meshOf = (cells: number) => rectangle({ size: [LENGTH, 1], cells: [cells / 4, cells] });
const WALL = [LENGTH / 2, 0];

/** The conformation at the wall in Oldroyd-B flow at We = 2 under a unit pressure gradient. */
export async function hookeanWall(cells: number): Promise<number[][]> {
  const value = vector(y.minus(y.pow(2)).times(0.5), 0);
  const state = await flow({
    mesh: meshOf(cells),
    fluid: oldroydB({ ...viscosities, relaxationTime: 2 }),
    scheme: tanhConformation({ bound: 60 }),
    boundaries: { left: { type: "velocity", value }, right: { type: "open" } },
  }).steady();
  return state.conformation.at(WALL);
}

/** The inlet gives the pressure and the conformation, so that the speed is a result. */
function feneChannel(weissenberg: number, gradient: number, cells: number) {
  const exact = developedFlow(weissenberg, gradient);
  const problem = flow({
    mesh: meshOf(cells),
    fluid: paperFluid(weissenberg),
    scheme: tanhConformation(),
    boundaries: {
      left: { type: "open", pressure: gradient * LENGTH, conformation: exact.conformation },
      right: { type: "open" },
    },
  });
  return { exact, problem };
}

/** Steady FENE-P flow at We = 1, whose greatest speed should be 1. */
export async function steadyFene(cells: number) {
  const { exact, problem } = feneChannel(1, 6.741345, cells);
  const { velocity, conformation } = await problem.steady();
  return {
    speed: velocity.at([LENGTH / 2, 0.5])[0],
    wall: conformation.at(WALL),
    error: l2Norm(conformation.minus(exact.conformation)),
  };
}

/** FENE-P flow at We = 10 for one relaxation time, from the developed profile. */
export async function stretchedFene(cells: number) {
  const { exact, problem } = feneChannel(10, 3.026023, cells);
  const { state, audit } = await problem.evolve({ until: 10, step: 0.5, initial: exact });
  const [[xx], [, yy]] = state.conformation.at(WALL);
  return { audit, wallTrace: xx + yy };
}

/** C at t = 5 after a unit shear sets in at We = 10. Without inertia, plane Couette flow is homogeneous. */
export async function startUpOfShear(scheme: FlowScheme, step: number): Promise<number[][]> {
  const { state } = await flow({
    mesh: rectangle({ size: [1, 1], cells: [3, 1], periodic: ["x"] }),
    fluid: feneP({ ...viscosities, density: 0, relaxationTime: 10, extensibility: EXTENSIBILITY }),
    scheme,
    boundaries: { top: { type: "velocity", value: [1, 0] } },
  }).evolve({ until: 5, step });
  return state.conformation.at([0.5, 0.5]);
}
