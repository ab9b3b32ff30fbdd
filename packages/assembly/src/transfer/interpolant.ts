import { InputError } from "@weakform/diagnostics";
import { type Basis, discontinuous } from "../elements/index.ts";
import { derivedBasis } from "../integration/density.ts";
import { Expression, type Scalar, toRanked } from "../language/expression.ts";
import type { Args, Term } from "../language/terms.ts";
import { jetOf, orderOf } from "../symbolic/node.ts";
import { product } from "./reconstruct.ts";

/** A scalar field, trial or test function, interpolated cell by cell at the Lagrange nodes of a degree. */
export function interpolant<A extends Args>(term: Term<"scalar", A>, degree: number): Scalar<A> {
  const operand = toRanked("interpolant", ["scalar"], term);
  const target = discontinuous(degree);
  return new Expression("scalar", term.args, [operand], (scope) => {
    const jet = jetOf(scope.expand(operand)[0]);
    if (!jet || orderOf(jet) > 0)
      throw new InputError("interpolant needs a field itself. For an expression, use interpolate.");
    const basis = imageOf(jet.basis, target.basis(scope.mesh.dimension));
    return [scope.graph.jet({ ...jet, basis })];
  });
}

const knownImages = new Map<Basis, Map<Basis, Basis>>();

/** The interpolants of the source's functions. */
function imageOf(source: Basis, target: Basis): Basis {
  const known = knownImages.get(source) ?? new Map<Basis, Basis>();
  const image = known.get(target) ?? interpolated(source, target);
  knownImages.set(source, known.set(target, image));
  return image;
}

function interpolated(source: Basis, target: Basis): Basis {
  const { dimension, size } = source;
  const atNodes = source.tabulate(target.interpolation.points, new Array(dimension).fill(0), 0);
  const tabulate: Basis["tabulate"] = (at, derivative, component, out) => {
    const table = target.tabulate(at, derivative, component);
    const entry = (point: number, node: number): number => table[point * target.size + node];
    const image = product(at.length / dimension, target.size, size, entry, atNodes);
    out?.set(image);
    return out ?? image;
  };
  return derivedBasis(source, { degree: target.degree, valueSize: 1, tabulate });
}
