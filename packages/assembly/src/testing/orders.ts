import { barycentricSplit, type Mesh, refine } from "@weakform/mesh";
import * as w from "../index.ts";
import { bent, irregular } from "./meshes.ts";
import {
  interiorPenalty,
  mixedPoisson,
  poisson,
  stokesForm,
  warningsOf,
  wave,
} from "./problems.ts";

/** A problem with a smooth solution, and the order in h that theory gives each of its errors. */
export interface Study {
  readonly name: string;
  readonly orders: Readonly<Record<string, number>>;
  /** The highest order, where an error may fall faster than is proved. */
  readonly bestOrders?: Readonly<Record<string, number>>;
  errors(mesh: Mesh): Record<string, number>;
}

/** Poisson's equation in L² and H¹. Higher degrees get shorter waves, to stay above round-off. */
function elliptic(element, degree, solver = poisson): Study {
  return {
    name: element.name,
    orders: { L2: degree + 1, H1: degree },
    errors(mesh) {
      const exact = wave(mesh.dimension, 0, degree < 4 ? 1.5 : 3);
      const error = solver(mesh, element, exact).minus(exact);
      return { L2: w.l2Norm(error), H1: w.l2Norm(w.grad(error)) };
    },
  };
}

/** The L² projection of a smooth field of the element's rank. */
function projected(element, degree): Study {
  return {
    name: element.name,
    orders: { L2: degree + 1 },
    errors(mesh) {
      const row = (first) =>
        Array.from({ length: mesh.dimension }, (_, k) => wave(mesh.dimension, first + k));
      const full = w.tensor(row(0).map((_, k) => row(2 * k)));
      const tensor = element.symmetric ? w.sym(full) : full;
      const exact = { scalar: row(0)[0], vector: row(0), tensor }[element.rank];
      return { L2: w.l2Norm(w.project(w.space(mesh, element), exact).minus(exact)) };
    },
  };
}

/** Poisson's equation in mixed form. */
function darcy(element, fluxOrder, degree): Study {
  return {
    name: element.name,
    orders: { flux: fluxOrder, divergence: degree + 1, potential: degree + 1 },
    errors(mesh) {
      const exact = wave(mesh.dimension, 0, 1.5);
      const { flux, p } = mixedPoisson(mesh, { flux: element, p: w.discontinuous(degree) }, exact);
      const error = flux.plus(w.grad(exact));
      return {
        flux: w.l2Norm(error),
        divergence: w.l2Norm(w.div(error)),
        potential: w.l2Norm(p.minus(exact)),
      };
    },
  };
}

/** Stokes flow, with the traction given on one side. */
function stokes(name, pair, degree, split = false): Study {
  return {
    name,
    orders: { velocity: degree + 1, gradient: degree, pressure: degree },
    // On uniformly refined meshes, the part of the pressure's error that the velocity causes falls faster.
    bestOrders: { pressure: degree + 1 },
    errors(coarse) {
      const mesh = split ? barycentricSplit(coarse) : coarse;
      const { dimension } = mesh;
      // A transverse wave has no divergence.
      const exact = w.vector(...[0.9, 1.3, 0].slice(0, dimension)).times(wave(dimension, 0, 1.5));
      const pressure = wave(dimension, 1, 1.5);
      const stress = w.grad(exact).minus(w.identity.times(pressure));
      const W = w.space(mesh, pair);
      const L = w.linearForm(W, ({ u: v }) =>
        w
          .dot(v, w.dot(stress, w.normal))
          .ds("right")
          .minus(w.dot(w.div(stress), v).dx()),
      );
      const place = ["left", "bottom", "top", "front", "back"].slice(0, 2 * dimension - 1);
      const { u, p } = w.solve(stokesForm(W), L, {
        dirichlet: [{ field: "u", place, value: exact }],
      });
      return {
        velocity: w.l2Norm(u.minus(exact)),
        gradient: w.l2Norm(w.grad(u.minus(exact))),
        pressure: w.l2Norm(p.minus(pressure)),
      };
    },
  };
}

/** A study of each space. */
export const studies: readonly Study[] = [
  ...[1, 2, 3, 4, 5, 6].map((degree) => elliptic(w.lagrange(degree), degree)),
  elliptic(w.crouzeixRaviart(), 1),
  projected(w.discontinuous(0), 0),
  ...[1, 2, 3, 4].map((degree) => elliptic(w.discontinuous(degree), degree, interiorPenalty)),
  projected(w.vectorOf(w.discontinuous(1)), 1),
  projected(w.tensorOf(w.discontinuous(2)), 2),
  projected(w.symmetricTensorOf(w.lagrange(1)), 1),
  ...[0, 1, 2].map((order) => darcy(w.raviartThomas(order), order + 1, order)),
  darcy(w.brezziDouglasMarini(1), 2, 0),
  ...[2, 3, 4].map((degree) => stokes(`taylorHood(${degree})`, w.taylorHood(degree), degree)),
  ...[2, 3].map((k) => stokes(`scottVogelius(${k})`, w.scottVogelius(k), k, true)),
  stokes("mini()", w.mini(), 1),
  stokes("crouzeixRaviartPair()", w.crouzeixRaviartPair(), 1),
  stokes("quadraticBubble()", w.quadraticBubble(), 2),
];

/** Allows for higher-order terms on coarse meshes, yet catches half an order lost or gained. */
const SLACK = 0.25;

/** An error's order from one mesh to the next, and the range that theory allows. */
export interface Observation {
  readonly norm: string;
  readonly order: number;
  readonly expected: number;
  readonly interval: [number, number];
}

/** The orders seen from an irregular mesh to its uniform refinement, in cells of the given order. */
export function observe(
  study: Study,
  dimension: number,
  divisions: number,
  cellOrder = 1,
): Observation[] {
  const coarse = irregular(dimension, divisions);
  const errors: Record<string, number>[] = [];
  // scottVogelius warns on curved cells, as its own test shows.
  warningsOf(() => {
    for (const mesh of [coarse, refine(coarse)]) {
      errors.push(study.errors(cellOrder > 1 ? bent(mesh, cellOrder) : mesh));
    }
  });
  return Object.entries(study.orders).map(([norm, expected]) => ({
    norm,
    order: Math.log2(errors[0][norm] / errors[1][norm]),
    expected,
    interval: [expected - SLACK, (study.bestOrders?.[norm] ?? expected) + SLACK],
  }));
}
