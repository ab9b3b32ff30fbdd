// The electro-osmotic channels of Sheu, Bhumkar, Yuan and Syue (2015), in the paper's units.
import { quadratureRule } from "@weakform/assembly";
import * as w from "weakform";
import { newtonian } from "weakform/flow";
import { type ElectrolyteState, electrolyte, entropyVariables } from "weakform/pnp";
import { curvedBy } from "../../packages/mesh/src/testing/index.ts";
import { ChannelGrid } from "./combined-compact.ts";

/** A channel along x. Pressures are in units of G, so that the equations are the dimensionless ones. */
export interface Channel {
  readonly length: number;
  /** The heights of the two walls, and their potentials. */
  readonly walls: readonly number[];
  readonly zetas: readonly number[];
  /** The walls are raised by this times sin πx. */
  readonly amplitude: number;
  /** K, the reciprocal of the Debye length. */
  readonly screening: number;
  readonly field: number;
  /** G = n₀ kT / (ρ U₀²). */
  readonly osmoticNumber: number;
  readonly reynolds: number;
  readonly schmidt: number;
  /** χ = Re ∂p/∂x. */
  readonly gradient: number;
  /** Divisions along and across. */
  readonly cells: readonly number[];
}

/** Sections 4.2 and 4.4: |y| < 1 with K = 100 and 2 Re G E / K² = −1. */
export function thinLayers(lowerZeta: number, gradient: number): Channel {
  const [screening, reynolds, field] = [100, 0.05, -1];
  const osmoticNumber = screening ** 2 / (2 * reynolds);
  const shape = { length: 2, walls: [-1, 1], amplitude: 0, cells: [6, 36] };
  const numbers = { screening, reynolds, field, osmoticNumber, schmidt: 455, gradient };
  return { ...shape, ...numbers, zetas: [lowerZeta, 1] };
}

/** The closed forms of those sections. */
export function thinLayerProfile({ zetas: [lower], gradient }: Channel, y: number) {
  const layer = (zeta: number, depth: number): number =>
    4 * Math.atanh(Math.tanh(zeta / 4) * Math.exp(-100 * depth));
  const potential = layer(1, 1 - y) + layer(lower, 1 + y);
  const plug = ((1 - lower) * y + 1 + lower) / 2;
  return { potential, speed: plug - potential - (gradient * (1 - y * y)) / 2 };
}

/** Section 5, from its SI data. The paper gives no diffusivity, so it is 2·10⁻⁹ m²/s here. */
export function microchannel(amplitude: number): Channel {
  const [width, density, viscosity, number, reynolds] = [2e-5, 1000, 0.91e-3, 3e19, 0.05];
  const [energy, charge, permittivity] = [
    300 * 1.380649e-23,
    1.602176634e-19,
    80 * 8.8541878128e-12,
  ];
  const speed = (reynolds * viscosity) / (density * width);
  const zeta = -0.025;
  const field = -(viscosity * speed) / (permittivity * zeta);
  return {
    length: 4,
    walls: [0, 1],
    zetas: [zeta, zeta].map((volts) => (volts * charge) / energy),
    amplitude,
    screening: width * charge * Math.sqrt((2 * number) / (permittivity * energy)),
    field: (field * width * charge) / energy,
    osmoticNumber: (number * energy) / (density * speed ** 2),
    reynolds,
    schmidt: viscosity / (density * 2e-9),
    gradient: 0,
    cells: [amplitude === 0 ? 8 : 30, 14],
  };
}

/** The developed flow in a straight channel, by combined compact differences. */
export function developedProfile(channel: Channel) {
  const { screening, reynolds, osmoticNumber, field, gradient } = channel;
  const grid = new ChannelGrid(channel.walls, 2.5);
  const potential = grid.solve(channel.zetas, (psi) =>
    [Math.sinh(psi), Math.cosh(psi)].map((term) => screening ** 2 * term),
  );
  const pull = 2 * reynolds * osmoticNumber * field;
  const speed = grid.solve([0, 0], (_, node) => [gradient + pull * Math.sinh(potential[node]), 0]);
  return { points: grid.points, potential, speed, flowRate: grid.integral(speed) };
}

/** The heights of the grid lines at x = 0. The first layer is about a fifth of a Debye length. */
export function gridLines({ walls: [from, to], cells: [, across], screening }: Channel): number[] {
  const crowding = Math.log((40 * screening * (to - from)) / across) / 2;
  const shape = (k: number): number => Math.tanh(crowding * ((2 * k) / across - 1));
  return Array.from(
    { length: across + 1 },
    (_, k) => (from + to) / 2 + ((to - from) * shape(k)) / (2 * shape(across)),
  );
}

const lift = ({ amplitude }: Channel, x: number): number => amplitude * Math.sin(Math.PI * x);

function meshOf(channel: Channel, degree: number): w.Mesh {
  const { length, cells } = channel;
  const lines = gridLines(channel);
  const height = (index: number): number => {
    const below = Math.min(Math.max(Math.floor(index), 0), cells[1] - 1);
    return lines[below] + (index - below) * (lines[below + 1] - lines[below]);
  };
  const grid = w.rectangle({ size: [length, cells[1]], cells });
  return curvedBy(grid, degree, ([x, index]) => [x, height(index) + lift(channel, x)]);
}

/** The potential φ of the applied field, and that of the double layers at rest, ψ. */
function restingPotentials(channel: Channel, mesh: w.Mesh, degree: number) {
  const V = w.space(mesh, w.lagrange(degree));
  const solve = (screening: number, dirichlet: Record<string, number>): w.Scalar => {
    const form = w.residualForm(V, (u, v) =>
      w
        .dot(w.grad(u), w.grad(v))
        .plus(
          w
            .sinh(u)
            .times(screening ** 2)
            .times(v),
        )
        .dx(),
    );
    return w.solveNonlinear(form, { dirichlet });
  };
  const [bottom, top] = channel.zetas;
  const drop = channel.field * channel.length;
  const applied = solve(0, { left: 0, right: -1 }).times(drop);
  return { applied, layers: solve(channel.screening, { bottom, top }) };
}

/** The full system. The ends are open, and hold the ions of a double layer at rest. */
export async function solveChannel(channel: Channel, degree: number) {
  const { screening, osmoticNumber, reynolds, zetas } = channel;
  const mesh = meshOf(channel, degree);
  const { applied, layers } = restingPotentials(channel, mesh, degree);
  const [plus, minus] = [w.exp(layers.neg()), w.exp(layers)];
  const viscosity = 1 / (reynolds * osmoticNumber);
  const ion = { diffusivity: 1 / (reynolds * channel.schmidt), bulk: 1 };
  const potential = applied.plus(layers);
  const end = { type: "reservoir", potential, concentrations: { plus, minus } } as const;
  const pressure = plus
    .plus(minus)
    .minus(2)
    .plus(w.x.times(channel.gradient * viscosity));
  const [bottom, top] = zetas.map(
    (zeta) => ({ type: "electrode", potential: applied.plus(zeta) }) as const,
  );
  const state = await electrolyte({
    mesh,
    units: "dimensionless",
    permittivity: 2 / screening ** 2,
    species: { plus: { ...ion, valence: 1 }, minus: { ...ion, valence: -1 } },
    boundaries: { bottom, top, left: end, right: end },
    flow: {
      fluid: newtonian({ viscosity, density: 1 / osmoticNumber }),
      boundaries: { left: { type: "open", pressure }, right: { type: "open", pressure } },
      elements: w.taylorHood(degree),
    },
    scheme: entropyVariables({ degree }),
  }).steady();
  return { state, layerPotential: state.potential.minus(applied) };
}

/** ∫ u dy through the section at x. */
export function flowRateAt(channel: Channel, { velocity }: ElectrolyteState, x: number): number {
  const lines = gridLines(channel).map((y) => y + lift(channel, x));
  const { points, weights } = quadratureRule(1, 11);
  let sum = 0;
  for (const [k, from] of lines.slice(0, -1).entries()) {
    const height = lines[k + 1] - from;
    for (const [q, point] of points.entries())
      sum += height * weights[q] * velocity.at([x, from + point * height])[0];
  }
  return sum;
}

/** Section 4.3, where ψ″ = K² ψ = u″: the flow rate by finite elements and by compact differences. */
export function linearisedFlowRates(screening: number, degree: number) {
  const element = w.lagrange(degree);
  const V = w.space(w.interval({ length: 1, cells: 60 }), { psi: element, u: element });
  const form = w.residualForm(V, (unknown, test) => {
    const charge = unknown.psi.times(screening ** 2);
    const balance = (name: "psi" | "u") =>
      w.dot(w.grad(unknown[name]), w.grad(test[name])).plus(charge.times(test[name])).dx();
    return balance("psi").plus(balance("u"));
  });
  const { u } = w.solveNonlinear(form, { dirichlet: { psi: { "*": 1 }, u: { "*": 0 } } });
  const grid = new ChannelGrid([0, 1], 2);
  const psi = grid.solve([1, 1], (value) => [screening ** 2 * value, screening ** 2]);
  const speed = grid.solve([0, 0], (_, node) => [screening ** 2 * psi[node], 0]);
  return { elements: w.integrate(u.dx()), differences: grid.integral(speed) };
}
