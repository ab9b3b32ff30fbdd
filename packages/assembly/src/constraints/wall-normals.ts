import { Program } from "../compiler/program.ts";
import { sampler } from "../evaluation/sample.ts";
import { measureDensity } from "../integration/density.ts";
import { embedPoints } from "../integration/patch.ts";
import type { Scalar } from "../language/expression.ts";
import { Scope } from "../lowering/scope.ts";
import { quadratureRule } from "../quadrature/index.ts";
import type { FieldLayout } from "../spaces/field.ts";
import type { Stencil } from "../transfer/interpolator.ts";
import { rotatedNodes } from "./rotated-periods.ts";

/** The condition u·normal = value at one node. */
export interface NodeNormal {
  readonly dof: number;
  readonly normal: readonly number[];
  value(): number;
}

/** The facets on which the normal component is given. */
export interface Wall {
  readonly stencils: readonly Stencil[];
  readonly value: Scalar;
}

/** What one facet says of one of its nodes. */
interface Contact {
  dof: number;
  normal: number[];
  /** ∫ φ n over the facet. */
  moment: number[];
  readonly measure: number;
  value(): number;
}

/** Facets whose normals differ by more than 40° meet in a corner, and each adds a condition. */
const SMOOTH = Math.cos((40 * Math.PI) / 180);

/** A moment this small beside the facets' measure has no direction, as at the vertices of P2 in 3D. */
const WEAK_MOMENT = 0.02;

/**
 * The normal or normals at each node of the walls. Where it is accurate it is ∫ φ n (Engelman, Sani
 * and Gresho, 1982), with which no flux crosses a bent wall and a uniform pressure drives nothing
 * along it; elsewhere it is that of the cells at the node. Call `refresh` before reading values.
 */
export function wallNormals(
  layout: FieldLayout,
  walls: readonly Wall[],
): { nodes: NodeNormal[]; refresh(): void } {
  const sides = walls.flatMap(({ stencils, value }) =>
    stencils.map((stencil) => contactsOf(layout, stencil, value)),
  );
  const contacts = sides.flatMap((side) => side.contacts);
  turnToSources(layout, contacts);
  const clusters = new Map<number, Contact[][]>();
  for (const contact of contacts) {
    const atNode = clusters.get(contact.dof) ?? [];
    const isNear = (cluster: Contact[]): boolean =>
      cluster.some((other) => dotOf(other.normal, contact.normal) > SMOOTH);
    // A facet may bridge several clusters. Joining them all makes the order of the facets irrelevant.
    const joined = [...atNode.filter(isNear).flat(), contact];
    clusters.set(contact.dof, [...atNode.filter((cluster) => !isNear(cluster)), joined]);
  }
  const refresh = (): void => {
    for (const side of sides) side.refresh();
  };
  const byMoments = momentsAreAccurate(layout);
  const nodes = [...clusters.values()].flat().map((cluster) => merge(cluster, byMoments));
  return { nodes, refresh };
}

/**
 * ∫ φ n is the normal at the centroid of φ. For cubics on curves and quadratics on surfaces that lies
 * O(h) from the node, and on curved cells the velocity would converge only like h^1.5.
 */
function momentsAreAccurate({ mesh, dofMap }: FieldLayout): boolean {
  const nodesPerEdge = dofMap.basis.dofsPerEntity[1];
  return !mesh.curved || nodesPerEdge <= (mesh.dimension === 3 ? 0 : 1);
}

function merge(cluster: readonly Contact[], byMoments: boolean): NodeNormal {
  const total = (part: (contact: Contact) => number): number =>
    cluster.reduce((sum, contact) => sum + part(contact), 0);
  const axes = [...cluster[0].normal.keys()];
  const mean = axes.map((axis) => total(({ normal }) => normal[axis]));
  const moment = axes.map((axis) => total((contact) => contact.moment[axis]));
  const isStrong = Math.hypot(...moment) > WEAK_MOMENT * total(({ measure }) => measure);
  const direction = byMoments && isStrong ? moment : mean;
  const length = Math.hypot(...direction) * Math.sign(dotOf(direction, mean));
  return {
    dof: cluster[0].dof,
    normal: direction.map((part) => part / length),
    value: () => total((contact) => contact.value()) / cluster.length,
  };
}

function contactsOf(
  layout: FieldLayout,
  { patch, dofs }: Stencil,
  given: Scalar,
): { contacts: Contact[]; refresh(): void } {
  const { mesh, dofMap } = layout;
  const { basis, cellDofs } = dofMap;
  const { dimension } = mesh;
  const scope = Scope.on(mesh, { entity: "facet" });
  const frame = [...scope.geometry.facet(undefined).normal, measureDensity(scope, false)];
  const program = new Program(frame);
  const { cells, facet = 0 } = patch.sides[0];
  const { weights, points: onFacet } = quadratureRule(
    dimension - 1,
    basis.degree + dimension * mesh.order,
  );
  const points = embedPoints(dimension, dimension - 1, facet, onFacet, weights.length);
  const atPoints = sampler(program, frame, { sides: [{ cells, facet, points }], weights })();
  const atNodes = sampler(program, frame, patch)();
  const shapes = basis.tabulate(points, new Array<number>(dimension).fill(0), 0);
  const sampleValues = sampler(new Program(scope.expand(given)), scope.expand(given), patch);
  let values: Float64Array = new Float64Array(0);
  const contacts = [...cells.entries()].flatMap(([item, cell]) =>
    dofs.map((local) => {
      const node = item * basis.size + local;
      const at = (point: number, entry: number): number =>
        atPoints[(item * weights.length + point) * frame.length + entry];
      const integral = (integrand: (point: number) => number): number =>
        weights.reduce(
          (sum, weight, point) => sum + weight * at(point, dimension) * integrand(point),
          0,
        );
      const normal = Array.from(
        atNodes.subarray(node * frame.length, node * frame.length + dimension),
      );
      const moment = normal.map((_, axis) =>
        integral((point) => shapes[point * basis.size + local] * at(point, axis)),
      );
      const dof = cellDofs[cell * basis.size + local];
      return { dof, normal, moment, measure: integral(() => 1), value: () => values[node] };
    }),
  );
  const refresh = (): void => {
    values = sampleValues();
  };
  return { contacts, refresh };
}

/** A wall runs on through a rotated period, so the facets of both ends meet at the source's node. */
function turnToSources(layout: FieldLayout, contacts: readonly Contact[]): void {
  const sources = new Map(rotatedNodes(layout).map((node) => [node.image, node]));
  for (const contact of contacts) {
    const node = sources.get(contact.dof);
    if (!node) continue;
    const back = (vector: number[]): number[] =>
      vector.map((_, column) =>
        dotOf(
          vector,
          vector.map((_, row) => node.rotation[row * vector.length + column]),
        ),
      );
    contact.dof = node.source;
    contact.normal = back(contact.normal);
    contact.moment = back(contact.moment);
  }
}

function dotOf(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, part, axis) => sum + part * b[axis], 0);
}
