import { InputError } from "@weakform/diagnostics";
import type { Mesh } from "@weakform/mesh";
import { flagsOf } from "../integration/places.ts";
import { carriersOf, type Lowerable, Scope } from "../lowering/scope.ts";
import { jetOf, orderOf, reachable } from "../symbolic/node.ts";

/** The mesh of the first field in the expressions, if they hold one. */
export function meshOf(expressions: readonly Lowerable[]): Mesh | undefined {
  return carriersOf(expressions)[0]?.mesh;
}

/** The mesh that was given, or else that of the fields. */
export function requireMesh(owner: string, expressions: readonly Lowerable[], given?: Mesh): Mesh {
  const mesh = given ?? meshOf(expressions);
  if (mesh) return mesh;
  throw new InputError(`${owner} finds no field in the expression, and so no mesh. Pass { mesh }.`);
}

/** The cells in which every field of the expressions lives, unless that is all of them. */
export function supportOf(expressions: readonly Lowerable[]): Int32Array | undefined {
  let support: Int32Array | undefined;
  for (const { cells, mesh } of carriersOf(expressions)) {
    if (!cells || cells === support) continue;
    const living = flagsOf(cells, mesh.cellCount);
    support = support?.filter((cell) => living[cell] === 1) ?? cells;
  }
  return support;
}

/** What a writer must know to show an expression faithfully. */
export interface Traits {
  /** The degree of the richest field in it, or 0. */
  readonly degree: number;
  /** Whether neighbouring cells agree on its value. */
  readonly continuous: boolean;
  /** Where it is defined, unless everywhere. */
  readonly cells?: Int32Array;
}

/** The traits of an expression on a mesh. */
export function traitsOf(expression: Lowerable, mesh: Mesh): Traits {
  const nodes = Scope.on(mesh, { entity: "cell", strictlyInside: true }).expand(expression);
  const jets = reachable(nodes).flatMap((node) => jetOf(node) ?? []);
  return {
    degree: Math.max(0, ...carriersOf([expression]).map(({ basis }) => basis.degree)),
    continuous: jets.every((jet) => jet.carrier.continuous && orderOf(jet) === 0),
    cells: supportOf([expression]),
  };
}
