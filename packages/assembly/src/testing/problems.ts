import { onWarning } from "@weakform/diagnostics";
import * as w from "../index.ts";
import { randomNumbers } from "./meshes.ts";

/** The coordinates of a mesh of this dimension. */
export const coordinates = (dimension) => [w.x, w.y, w.z].slice(0, dimension);

/** Σ of scalar expressions. */
export const sum = (terms) => terms.reduce((total, term) => total.plus(term));

/** The zero vector, as a list. */
export const zeros = (dimension) => new Array(dimension).fill(0);

/** A plane wave, oblique to every axis. No element reproduces it. `variant` picks another. */
export function wave(dimension, variant = 0, frequency = 1) {
  const slopes = [1.3, -0.9, 0.7];
  const phases = coordinates(dimension).map((along, axis) =>
    along.times(frequency * slopes[(axis + variant) % 3]),
  );
  return w.sin(sum(phases).plus(0.4 + variant));
}

/** Solves −Δu = f, with the source and the Dirichlet values of an exact solution. */
export function poisson(mesh, element, exact, groups = ["*"]) {
  const V = w.space(mesh, element);
  const source = w.div(w.grad(exact)).neg();
  return w.solve(
    w.bilinearForm(V, (u, v) => w.inner(w.grad(u), w.grad(v)).dx()),
    w.linearForm(V, (v) => w.inner(source, v).dx()),
    { dirichlet: Object.fromEntries(groups.map((group) => [group, exact])) },
  );
}

/** Solves −Δu = f by the symmetric interior penalty method (Arnold, 1982), for scalars or vectors. */
export function interiorPenalty(mesh, element, exact) {
  const V = w.space(mesh, element);
  const { degree } = element.basis(mesh.dimension);
  const penalty = w.scalar(10 * mesh.dimension * degree ** 2).over(w.cellSize);
  const slope = (u) => w.dot(w.grad(u), w.normal);
  const inner = (u, v) =>
    w
      .inner(w.jump(u), w.jump(v))
      .times(w.average(penalty))
      .minus(w.inner(w.average(slope(u)), w.jump(v)))
      .minus(w.inner(w.jump(u), w.average(slope(v))));
  const outer = (u, v) => w.inner(u, v.times(penalty).minus(slope(v)));
  const source = w.div(w.grad(exact)).neg();
  return w.solve(
    w.bilinearForm(V, (u, v) =>
      w
        .inner(w.grad(u), w.grad(v))
        .dx()
        .plus(inner(u, v).dS())
        .plus(
          outer(u, v)
            .minus(w.inner(slope(u), v))
            .ds(),
        ),
    ),
    w.linearForm(V, (v) => w.inner(source, v).dx().plus(outer(exact, v).ds())),
  );
}

/** Solves σ = −∇p, ∇·σ = f, with the exact p on the boundary. */
export function mixedPoisson(mesh, elements, exact) {
  const W = w.space(mesh, elements);
  return w.solve(
    w.bilinearForm(W, ({ flux, p }, { flux: v, p: q }) =>
      w
        .dot(flux, v)
        .minus(p.times(w.div(v)))
        .minus(q.times(w.div(flux)))
        .dx(),
    ),
    w.linearForm(W, ({ flux: v, p: q }) =>
      w
        .div(w.grad(exact))
        .times(q)
        .dx()
        .minus(exact.times(w.dot(v, w.normal)).ds()),
    ),
  );
}

/** The bilinear form of −Δu + ∇p = f, ∇·u = 0. */
export function stokesForm(W) {
  return w.bilinearForm(W, ({ u, p }, { u: v, p: q }) =>
    w
      .inner(w.grad(u), w.grad(v))
      .minus(p.times(w.div(v)))
      .minus(q.times(w.div(u)))
      .dx(),
  );
}

/** The coefficients of a space, seeded and uniform between two bounds. */
export function randomValues(size, seed, [least, greatest] = [-1, 1]) {
  const random = randomNumbers(seed);
  return Float64Array.from({ length: size }, () => least + (greatest - least) * random());
}

/** The greatest magnitude among some numbers. */
export const largest = (values) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The warnings that some work gives. */
export function warningsOf(work) {
  const warnings = [];
  const restore = onWarning((message) => warnings.push(message));
  try {
    work();
  } finally {
    restore();
  }
  return warnings;
}
