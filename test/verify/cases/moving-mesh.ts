import {
  interpolate,
  l2Norm,
  lagrange,
  type Mesh,
  rectangle,
  redistribute,
  remap,
  SolverError,
  space,
  x,
  y,
} from "weakform";
import { type ElectrolyteScheme, galerkin, movingMesh } from "weakform/pnp";
import {
  atCathode,
  blockingCell,
  cornerPeak,
  crossingRidges,
  grandEnergy,
  lShape,
  type Manufactured,
  manufacturedError,
  strip,
  WALL_CONCENTRATION,
} from "../../papers/lv-lu.ts";
import type { Row, VerificationCase } from "../case.ts";

const ON_A_LINE = "independent code, on a line";
const CHARGING = { until: 0.5, step: 0.002, integrator: "backwardEuler" } as const;
const MONITORS = ["gradient", "flux"] as const;

const square = (cells: number): Mesh => rectangle({ size: [1, 1], cells: [cells, cells] });
const zero = (quantity: string, value: number, absolute: number): Row => ({
  quantity,
  value,
  reference: 0,
  source: "exact",
  tolerance: { absolute },
});

async function fixedStrip(): Promise<Row[]> {
  const energies = new Map([
    [5, 8.05349],
    [25, 7.66594],
    [50, 7.64432],
    [250, 7.64301],
  ]);
  const rows: Row[] = [];
  const { state, audit } = await blockingCell(strip(640), galerkin()).evolve({
    ...CHARGING,
    onStep(report) {
      const count = Math.round(report.time / CHARGING.step);
      const reference = energies.get(count);
      if (reference === undefined) return;
      rows.push({
        quantity: `Cell, 640 rows: F at t = ${count / 500}`,
        value: grandEnergy(report.state),
        reference,
        source: ON_A_LINE,
        tolerance: { absolute: 1e-3 },
      });
    },
  });
  return [
    ...rows,
    {
      quantity: "Cell, 640 rows: cations at the cathode",
      value: atCathode(state),
      reference: 23.83,
      source: ON_A_LINE,
      tolerance: { absolute: 0.05 },
    },
    {
      quantity: "Cell, 640 rows: cations in the middle",
      value: state.concentration.p.at([0, 0.5]),
      reference: 3.224,
      source: ON_A_LINE,
      tolerance: { absolute: 0.002 },
    },
    zero("Cell, 640 rows: drift of the amounts", audit.massDrift, 1e-10),
  ];
}

async function gummel(relaxation: number, step: number, converges: boolean): Promise<Row> {
  const cell = blockingCell(strip(80), galerkin({ iteration: "gummel", relaxation }));
  const value = await cell.evolve({ ...CHARGING, step, until: 0.05 }).then(
    () => 1,
    (error) =>
      error instanceof SolverError && /did not converge/.test(error.message) ? 0 : Number.NaN,
  );
  return {
    quantity: `Cell, 80 rows: Gummel converges (1) with relaxation ${relaxation}, step ${step}`,
    value,
    reference: Number(converges),
    source: ON_A_LINE,
    tolerance: { absolute: 0 },
  };
}

async function movingCell(): Promise<Row[]> {
  const run = async (scheme: ElectrolyteScheme): Promise<{ error: number; drift: number }> => {
    const { state, audit } = await blockingCell(square(40), scheme).evolve(CHARGING);
    return { error: Math.abs(atCathode(state) / WALL_CONCENTRATION - 1), drift: audit.massDrift };
  };
  const fixed = await run(galerkin());
  const rows: Row[] = [];
  for (const options of [
    { monitor: "gradient", transfer: "conservative" },
    { monitor: "flux", transfer: "conservative" },
    { monitor: "gradient", transfer: "advective" },
  ] as const) {
    const { error, drift } = await run(movingMesh(options));
    const name = `Cell, 40 × 40, ${options.monitor} monitor, ${options.transfer}`;
    const percent = (part: number): string => `${(100 * part).toPrecision(2)} %`;
    rows.push(
      {
        quantity: `${name}: error at the cathode over the fixed mesh's`,
        value: error / fixed.error,
        source: "Poisson-Boltzmann equation",
        tolerance: { interval: [0, 0.5] },
        remark: `${percent(error)} against ${percent(fixed.error)}.`,
      },
      zero(
        `${name}: drift of the amounts`,
        drift,
        options.transfer === "conservative" ? 1e-10 : 1e-3,
      ),
    );
  }
  return rows;
}

/** Under the monitor 1 + 8x, node i of n should reach the x at which (x + 4x²)/5 = i/n. */
function motionAlone(): Row[] {
  const [coarse, fine] = [8, 16].map((cells) => {
    const mesh = square(cells);
    const moved = redistribute(mesh, { monitor: ([at]) => 1 + 8 * at, tolerance: 1e-6 });
    const misses = moved.coordinates.map((at, k) =>
      k % 2 === 0 ? Math.abs((at + 4 * at ** 2) / 5 - mesh.coordinates[k]) : 0,
    );
    return { mesh, moved, miss: Math.max(...misses), size: 1 / cells };
  });
  const affine = x.times(2).minus(y.times(3)).plus(1);
  const carried = remap(interpolate(space(fine.mesh, lagrange(1)), affine), fine.moved);
  return [
    zero("Motion: error in a carried affine field", l2Norm(carried.minus(affine)), 1e-11),
    {
      ...zero("Motion: change of the cells' total area", fine.moved.measure() - 1, 1e-12),
      remark: "An inverted cell would add to it.",
    },
    ...[coarse, fine].map(
      ({ miss, size }): Row => ({
        quantity: `Motion: miss of equidistribution over h², h = ${size}`,
        value: miss / size ** 2,
        source: "second order",
        tolerance: { interval: [0, 1] },
      }),
    ),
  ];
}

async function orderOnRidges(): Promise<Row> {
  const errors: number[] = [];
  for (const cells of [128, 256])
    errors.push(await manufacturedError(crossingRidges, square(cells), galerkin(), 2));
  return {
    quantity: "Ridges, fixed mesh: order from h = 1/128 to 1/256",
    value: Math.log2(errors[0] / errors[1]),
    reference: 1,
    source: "theory",
    tolerance: { absolute: 0.15 },
  };
}

async function gains(name: string, solution: Manufactured, mesh: Mesh): Promise<Row[]> {
  const fixed = await manufacturedError(solution, mesh, galerkin(), 5);
  const rows: Row[] = [];
  for (const monitor of MONITORS) {
    const error = await manufacturedError(solution, mesh, movingMesh({ monitor }), 5);
    rows.push({
      quantity: `${name}, ${mesh.vertexCount} nodes, ${monitor} monitor: error over the fixed mesh's`,
      value: error / fixed,
      source: "Lv and Lu 2024",
      tolerance: { interval: [0, 1] },
    });
  }
  return rows;
}

export default {
  title: "Galerkin scheme and moving mesh",
  description:
    "`galerkin` and `movingMesh` with linear elements, on the examples of Lv and Lu (2024). The paper " +
    "prints no errors and leaves its monitors' constants open, so its runs cannot be repeated exactly. " +
    "*Cell* is its Example 4, by backward Euler; F = ∫ Σ c ln c + ρφ − ½ε|∇φ|² is the energy that falls, " +
    "as the paper's omits the electrodes' work. *Corner* and *Ridges* are its Examples 1 and 2, the second " +
    "with the signs of its exponents mended, by a few steps of BDF2; the error is ∫ ‖e‖ dt in H¹. On " +
    "the corner with 341 nodes, whose cells are ten times as wide as the peak, moving them gains nothing.",
  async run() {
    return [
      ...(await fixedStrip()),
      await gummel(1, 0.002, false),
      await gummel(1, 0.001, true),
      await gummel(0.5, 0.002, true),
      await gummel(0.5, 0.001, true),
      ...(await movingCell()),
      ...motionAlone(),
      await orderOnRidges(),
      ...(await gains("Corner", cornerPeak, lShape(20))),
      ...(await gains("Ridges", crossingRidges, square(48))),
    ];
  },
} satisfies VerificationCase;
