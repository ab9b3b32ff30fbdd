import * as w from "../index.ts";
import { randomValues } from "./problems.ts";

const dotOf = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);

/**
 * The inf-sup constant β of a pair with no slip on the whole boundary: β² is the least eigenvalue of
 * B A⁻¹ Bᵀ against the pressure's mass, among pressures of zero mean. It is found by inverse
 * iteration, with a shift that lets a pair with spurious modes give 0.
 */
export function infSupConstant(mesh, pair) {
  const shift = 1e-6;
  const W = w.space(mesh, pair);
  const shifted = w.bilinearForm(W, ({ u, p }, { u: v, p: q }) =>
    w
      .inner(w.grad(u), w.grad(v))
      .minus(p.times(w.div(v)))
      .minus(q.times(w.div(u).plus(p.times(shift))))
      .dx(),
  );
  const mass = w.assemble(w.bilinearForm(W, ({ p }, { p: q }) => p.times(q).dx()));
  const wall = new Array(mesh.dimension).fill(0);
  const problem = new w.LinearProblem(shifted, { dirichlet: { u: { "*": wall } } });
  const one = w.interpolateInto(new Float64Array(W.size), W, { p: 1 });
  const means = mass.multiply(one).map((weight) => weight / mesh.measure("*", mesh.dimension));
  let mode = randomValues(W.size, 1);
  let eigenvalue = 0;
  for (let iteration = 0; iteration < 40; iteration++) {
    const mean = dotOf(means, mode);
    const centred = mode.map((value, k) => value - mean * one[k]);
    const load = mass.multiply(centred);
    const norm = Math.sqrt(dotOf(load, centred));
    mode = problem.solve(load.map((value) => -value / norm));
    eigenvalue = norm / dotOf(load, mode) - shift;
  }
  return Math.sqrt(Math.max(eigenvalue, 0));
}
