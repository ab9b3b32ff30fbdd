// The two examples of Gao and Sun (2018), J. Sci. Comput. 77, 793-817.
import {
  assemble,
  atTime,
  type Condition,
  conditional,
  cos,
  discontinuous,
  div,
  dot,
  exp,
  grad,
  greaterThan,
  l2Norm,
  lessThan,
  linearForm,
  rectangle,
  type Scalar,
  space,
  time,
  x,
  y,
} from "weakform";
import { type Electrolyte, electrolyte, mixedRaviartThomas } from "weakform/pnp";

const { PI } = Math;
const wave = exp(time)
  .times(cos(x.times(PI)))
  .times(cos(y.times(PI)));
const ripple = cos(x.times(2 * PI));
const p = wave.times(2 * PI ** 2);
const n = time
  .pow(3)
  .times(4 * PI ** 2)
  .times(ripple);
const potential = wave.minus(time.pow(3).times(ripple));
// The paper's (5.1) has both drifts reversed. Its table belongs to these signs, those of (1.1) and (1.2).
const sources = {
  p: p
    .times(1 + 2 * PI ** 2)
    .minus(dot(grad(p), grad(potential)))
    .plus(p.times(p.minus(n))),
  n: time
    .pow(2)
    .times(12 * PI ** 2)
    .times(ripple)
    .plus(n.times(4 * PI ** 2))
    .plus(dot(grad(n), grad(potential)))
    .minus(n.times(p.minus(n))),
};

/** The fields whose errors `manufacturedErrors` gives, in its order. */
export const FIELDS = ["p", "flux of p", "n", "flux of n", "potential", "field"];

function unitCell(order: number, cells: number, given?: typeof sources): Electrolyte<"p" | "n"> {
  return electrolyte({
    mesh: rectangle({ size: [1, 1], cells: [cells, cells] }),
    units: "dimensionless",
    permittivity: 1,
    species: {
      p: { valence: 1, diffusivity: 1, bulk: 1, source: given?.p },
      n: { valence: -1, diffusivity: 1, bulk: 1, source: given?.n },
    },
    scheme: mixedRaviartThomas({ order }),
  });
}

/** Example 5.1: the six L² errors at t = 1. */
export async function manufacturedErrors(
  order: number,
  cells: number,
  step = cells ** -(order + 1),
): Promise<number[]> {
  const initial = { concentration: { p, n } };
  const { state } = await unitCell(order, cells, sources).evolve({ until: 1, step, initial });
  const differences = [
    state.concentration.p.minus(p),
    state.flux.p.plus(grad(p)).plus(grad(potential).times(p)),
    state.concentration.n.minus(n),
    state.flux.n.plus(grad(n)).minus(grad(potential).times(n)),
    state.potential.minus(potential),
    state.electricField.plus(grad(potential)),
  ];
  return differences.map((difference) => l2Norm(atTime(difference, 1), { degree: 2 * order + 8 }));
}

/** What Example 5.2 shows: the worst of each balance over all steps, and ½ ‖E‖² after each. */
export interface Relaxation {
  readonly massDrift: number;
  readonly cellBalance: number;
  readonly gaussResidual: number;
  readonly energies: readonly number[];
}

/** Example 5.2: two blocks of opposite charge relax, on a mesh whose edges follow theirs. */
export async function relaxBlocks(cells: number, until: number): Promise<Relaxation> {
  const block = (where: Condition): Scalar =>
    conditional(greaterThan(x, 0.75), conditional(where, 1, 1e-6), 1e-6);
  const concentration = { p: block(greaterThan(y, 0.55)), n: block(lessThan(y, 0.45)) };
  const found = { cellBalance: 0, gaussResidual: 0, energies: [] as number[] };
  let before: Record<"p" | "n", Scalar> = concentration;
  const { audit } = await unitCell(1, cells).evolve({
    until,
    step: 1e-3,
    initial: { concentration },
    onStep({ state, step }) {
      const { mesh, flux, electricField, concentration: now } = state;
      for (const name of ["p", "n"] as const) {
        const gain = now[name].minus(before[name]).plus(div(flux[name]).times(step));
        const byCell = assemble(
          linearForm(space(mesh, discontinuous(0)), (v) => gain.times(v).dx()),
        );
        found.cellBalance = Math.max(found.cellBalance, ...byCell.map(Math.abs));
      }
      const missed = l2Norm(div(electricField).minus(now.p).plus(now.n));
      found.gaussResidual = Math.max(found.gaussResidual, missed);
      found.energies.push(l2Norm(electricField) ** 2 / 2);
      before = now;
    },
  });
  return { ...found, massDrift: audit.massDrift };
}
