import { taylorHood, vector, y } from "@weakform/assembly";
import { arc, line, triangulate } from "@weakform/mesh";
import { type Flow, type FlowState, flow, newtonian } from "../index.ts";

/** The degree of the velocity, and the edge length at the cylinder. */
export interface Resolution {
  readonly degree: number;
  readonly size: number;
  /** The degree of the cells' shape. Default: that of the velocity. */
  readonly order?: number;
}

const [LENGTH, HEIGHT, DIAMETER] = [2.2, 0.41, 0.1];
const [FRONT, CENTRE, BACK] = [0.15, 0.2, 0.25].map((x) => [x, 0.2]);

/** The channel with a cylinder of Schäfer and Turek (1996), for a mean speed. */
export function cylinderInChannel(
  speed: number,
  { degree, size, order = degree }: Resolution,
): Flow {
  const mesh = triangulate({
    outline: {
      inlet: line([0, 0], [0, HEIGHT]),
      outlet: line([LENGTH, 0], [LENGTH, HEIGHT]),
      walls: [line([0, 0], [LENGTH, 0]), line([0, HEIGHT], [LENGTH, HEIGHT])],
    },
    holes: [{ cylinder: [arc(CENTRE, BACK, FRONT), arc(CENTRE, FRONT, BACK)] }],
    size: (point) => {
      const distance = Math.hypot(point[0] - 0.2, point[1] - 0.2) - DIAMETER / 2;
      return size * Math.min(1 + 20 * distance, 4 + 3 * distance);
    },
    order,
  });
  const profile = y.times(y.neg().plus(HEIGHT)).times((6 * speed) / HEIGHT ** 2);
  return flow({
    mesh,
    fluid: newtonian({ viscosity: 1e-3, density: 1 }),
    elements: taylorHood(degree),
    boundaries: {
      inlet: { type: "velocity", value: vector(profile, 0) },
      outlet: { type: "open" },
    },
  });
}

/** The coefficients of drag and lift, and the pressure difference between front and back. */
export function loadsOf(state: FlowState, speed: number) {
  const [drag, lift] = state.force("cylinder").map((part) => (2 * part) / (speed ** 2 * DIAMETER));
  const pressureDrop = state.pressure.at(FRONT) - state.pressure.at(BACK);
  return { time: state.time, drag, lift, pressureDrop };
}

/** How far behind the cylinder the flow on its centre line turns forward again, by bisection. */
export function recirculationLength({ velocity }: FlowState): number {
  let [near, far] = [0.26, 0.5];
  while (far - near > 1e-7) {
    const middle = (near + far) / 2;
    if (velocity.at([middle, 0.2])[0] < 0) near = middle;
    else far = middle;
  }
  return near - 0.25;
}

const GROWTH_STEP = 0.025;

type Loads = ReturnType<typeof loadsOf>;

/** When the vortex street's first and second runs end, and the second's step. */
export interface Timing {
  readonly settled: number;
  readonly until: number;
  readonly step: number;
}

/** The last whole period of the vortex street at Re = 100. It is first let grow at a long step. */
export async function vortexStreet(resolution: Resolution, { settled, until, step }: Timing) {
  const channel = cylinderInChannel(1, resolution);
  const { state } = await channel.evolve({ until: settled, step: GROWTH_STEP });
  const series: Loads[] = [];
  await channel.evolve({
    start: settled,
    until,
    step,
    initial: { velocity: state.velocity },
    onStep: (report) => series.push(loadsOf(report.state, 1)),
  });
  const [first, second] = peaksOf(series, "lift").slice(-2);
  const period = second.time - first.time;
  const drags = peaksOf(series, "drag").filter(({ time }) => time > second.time - period);
  return {
    drag: Math.max(...drags.map(({ value }) => value)),
    lift: second.value,
    strouhal: DIAMETER / period,
    pressureDrop: pressureDropAt(series, first.time + period / 2),
  };
}

/** The maxima of the parabolas through three equally spaced samples. */
function peaksOf(series: readonly Loads[], name: "drag" | "lift") {
  return series.slice(1, -1).flatMap(({ time, [name]: middle }, k) => {
    const [before, after] = [series[k][name], series[k + 2][name]];
    if (middle <= before || middle < after) return [];
    const shift = (after - before) / (2 * (2 * middle - before - after));
    const value = middle + (shift * (after - before)) / 4;
    return [{ time: time + shift * (time - series[k].time), value }];
  });
}

function pressureDropAt(series: readonly Loads[], moment: number): number {
  const next = series.findIndex(({ time }) => time >= moment);
  const [before, after] = [series[next - 1], series[next]];
  const part = (moment - before.time) / (after.time - before.time);
  return before.pressureDrop + part * (after.pressureDrop - before.pressureDrop);
}
