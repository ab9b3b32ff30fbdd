import {
  type Channel,
  developedProfile,
  flowRateAt,
  linearisedFlowRates,
  microchannel,
  solveChannel,
  thinLayerProfile,
  thinLayers,
} from "../../papers/sheu-channels.ts";
import type { Row, VerificationCase } from "../case.ts";

const DEGREES = [2, 3, 4];
const CLOSED_FORM = "Closed form, for Sheu et al. (2015)";
const COMPACT = "Compact differences";

/** A flow rate, and the largest errors across the middle of the channel. */
async function thinLayerRows(label: string, channel: Channel, rate: number, degree: number) {
  const { state, layerPotential } = await solveChannel(channel, degree);
  const developed = developedProfile(channel);
  const gaps = developed.points.flatMap((y) => {
    const { speed, potential } = thinLayerProfile(channel, y);
    return [state.velocity.at([1, y])[0] - speed, layerPotential.at([1, y]) - potential];
  });
  const shared = { source: CLOSED_FORM };
  return [
    {
      ...shared,
      quantity: `${label}, degree ${degree}: flow rate`,
      reference: rate,
      value: flowRateAt(channel, state, 1),
      tolerance: { absolute: 1e-3 },
      remark: `${COMPACT}: ${developed.flowRate.toFixed(6)}`,
    },
    {
      ...shared,
      quantity: `${label}, degree ${degree}: largest error of u and ψ`,
      reference: 0,
      value: Math.max(...gaps.map(Math.abs)),
      tolerance: { absolute: 2e-3 },
    },
  ];
}

async function thinLayerCases(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [k, gradient] of [-1, -0.5, 0, 0.5, 1].entries()) {
    const rate = 2 * (0.990137 - gradient / 3);
    const label = `Equal walls, χ = ${gradient}`;
    rows.push(...(await thinLayerRows(label, thinLayers(1, gradient), rate, DEGREES[k % 3])));
  }
  for (const [k, rate] of [-1.333333, -0.838214, -0.343197, 0.15182, 0.64694].entries()) {
    const zeta = k / 2 - 1;
    const label = `Lower wall at ζ = ${zeta}`;
    rows.push(...(await thinLayerRows(label, thinLayers(zeta, 2), rate, DEGREES[k % 3])));
  }
  return rows;
}

function linearisedRow(screening: number): Row {
  const { elements, differences } = linearisedFlowRates(screening, 2);
  return {
    quantity: `Linearised, K = ${screening}: flow rate`,
    reference: (2 * Math.tanh(screening / 2)) / screening - 1,
    source: "(2/K) tanh(K/2) − 1",
    value: elements,
    tolerance: { absolute: 1e-4 },
    remark: `${COMPACT}: ${differences.toFixed(6)}`,
  };
}

async function straightRows(degree: number): Promise<Row[]> {
  const channel = microchannel(0);
  const { state } = await solveChannel(channel, degree);
  const label = `Microchannel with zero amplitude, degree ${degree}`;
  const rise = state.pressure.at([2, 0]) - state.pressure.at([2, 0.5]);
  const source = "Poisson-Boltzmann profile";
  return [
    {
      quantity: `${label}: flow rate`,
      reference: 0.86378,
      source,
      value: flowRateAt(channel, state, 2),
      tolerance: { absolute: 1e-3 },
      remark: `${COMPACT}: ${developedProfile(channel).flowRate.toFixed(6)}`,
    },
    {
      quantity: `${label}: cations at the wall`,
      reference: 2.63016,
      source,
      value: state.concentration.plus.at([2, 0]),
      tolerance: { relative: 5e-3 },
    },
    {
      quantity: `${label}: pressure at the wall less that in the middle`,
      reference: 24.257,
      source,
      value: channel.osmoticNumber * rise,
      tolerance: { relative: 1e-2 },
    },
  ];
}

async function wavyRows(): Promise<Row[]> {
  const channel = microchannel(0.1);
  const rates: number[][] = [];
  for (const degree of DEGREES) {
    const { state } = await solveChannel(channel, degree);
    rates.push([1.2, 2, 2.8].map((x) => flowRateAt(channel, state, x)));
  }
  const spreads = rates.map((sections, k) => ({
    quantity: `Wavy channel, degree ${DEGREES[k]}: spread of the flow rates at x = 1.2, 2 and 2.8`,
    reference: 0,
    source: "Conservation of volume",
    value: Math.max(...sections) / Math.min(...sections) - 1,
    tolerance: { absolute: 1e-3 },
    remark: `Flow rate ${sections[1].toFixed(5)}`,
  }));
  const change = {
    quantity: "Wavy channel: largest change of a flow rate from degree 3 to 4",
    reference: 0,
    source: "Convergence",
    value: Math.max(...rates[2].map((rate, k) => Math.abs(rate / rates[1][k] - 1))),
    tolerance: { absolute: 5e-3 },
    remark: "The text of the paper does not give its wall's shape, so these walls are our own.",
  };
  return [...spreads, change];
}

export default {
  title: "Electro-osmosis in straight and wavy channels",
  description:
    "Sections 4.2 to 5.2 of Sheu, Bhumkar, Yuan and Syue (2015), by the default scheme with " +
    "Taylor-Hood elements, on isoparametric cells that are graded towards the walls. The ends are " +
    "open, and hold the ions of a resting double layer. Flow rates are over the whole width. The " +
    "wavy walls are y = 0.1 sin πx and 1 + 0.1 sin πx. The force has the factor G = n₀kT/(ρU₀²); " +
    "the paper's n₀eζ/(ρU₀²) would reverse the flow. The remarks give the paper's combined compact " +
    "differences on 241 points. The microchannel's references are for K = 14.4943; the constants " +
    "of CODATA 2018, which are used here, give 14.4909.",
  async run() {
    const rows = [...(await thinLayerCases()), ...[15, 25].map(linearisedRow)];
    for (const degree of DEGREES) rows.push(...(await straightRows(degree)));
    return [...rows, ...(await wavyRows())];
  },
} satisfies VerificationCase;
