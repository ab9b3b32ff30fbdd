import { InputError } from "@weakform/diagnostics";
import type { Mesh } from "@weakform/mesh";
import type { Element, Rank } from "../elements/index.ts";
import { Expression } from "../language/expression.ts";
import type { Args } from "../language/terms.ts";
import type { Scope } from "../lowering/scope.ts";
import type { Carrier, Node } from "../symbolic/node.ts";
import { pushForward } from "./components.ts";
import type { DofMap } from "./dof-map.ts";

/** One field of a space, and where its unknowns stand among all: from `offset`, copies interleaved. */
export interface FieldLayout<R extends Rank = Rank> {
  readonly name: string;
  readonly mesh: Mesh;
  readonly element: Element<R>;
  readonly dofMap: DofMap;
  readonly copies: number;
  readonly offset: number;
  readonly size: number;
}

/** A finite element function: an expression that is backed by coefficients. */
export class Field<R extends Rank = Rank, A extends Args = "none"> extends Expression<R, A> {
  readonly mesh: Mesh;
  readonly element: Element<R>;
  /** The coefficients. Those of Lagrange elements start with the values at the vertices, in order. */
  readonly values: Float64Array;
  /** @internal */
  readonly layout: FieldLayout<R>;
  /** @internal */
  override readonly carrier: Carrier;

  /** @internal */
  constructor(layout: FieldLayout<R>, values: Float64Array, args: A) {
    const { mesh, element, dofMap, copies } = layout;
    const { basis, cellDofs, cells } = dofMap;
    const continuous = ["continuous", "global"].includes(element.continuity);
    const carrier = { mesh, basis, cellDofs, copies, values, continuous, cells };
    super(element.rank, args, [], (scope) => lowerField(element, carrier, scope));
    this.mesh = mesh;
    this.element = element;
    this.values = values;
    this.layout = layout;
    this.carrier = carrier;
  }
}

function lowerField(element: Element, carrier: Carrier, scope: Scope): Node[] {
  if (carrier.mesh === scope.mesh) return pushForward(element, carrier, scope);
  throw new InputError(
    "This expression mixes fields of different meshes. Bring one over with transfer(field, mesh).",
  );
}
