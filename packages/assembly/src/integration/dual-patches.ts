import { InputError } from "@weakform/diagnostics";
import type { ControlVolumes } from "@weakform/mesh";
import type { Measure } from "../language/integral.ts";
import { normal } from "../language/position.ts";
import { carriersOf, type Lowerable, partsOf } from "../lowering/scope.ts";
import { type Carrier, jetOf, type Node, orderOf, reachable } from "../symbolic/node.ts";
import { type Pieces, piecesOf } from "../volumes/pieces.ts";
import { likelySide } from "./mesh-patches.ts";
import { embedPoints, groupByLocalEntity, type Patch } from "./patch.ts";

/** The patches of whole volumes and of faces, which every form on them shares. */
const knownPatches = new WeakMap<ControlVolumes, Map<string, Patch[]>>();

/**
 * The patches of a sum over control volumes, for some integrands and the nodes that they lower to.
 * Each side is evaluated at its site.
 */
export function dualPatches(
  volumes: ControlVolumes,
  measure: Measure,
  integrands: readonly Lowerable[] = [],
  nodes: readonly Node[] = [],
): Patch[] {
  if (measure.entity === "facet") return boundaryPatches(volumes, measure, integrands, nodes);
  requireSiteValues(volumes, carriersOf(integrands), nodes);
  const key = JSON.stringify([measure.entity, measure.place, measure.side, measure.within]);
  const known = knownPatches.get(volumes) ?? new Map<string, Patch[]>();
  const patches = known.get(key) ?? patchesOf(volumes, piecesOf(volumes, measure));
  knownPatches.set(volumes, known.set(key, patches));
  return patches;
}

function boundaryPatches(
  volumes: ControlVolumes,
  measure: Measure,
  integrands: readonly Lowerable[],
  nodes: readonly Node[],
): Patch[] {
  const jets = reachable(nodes).flatMap((node) => jetOf(node) ?? []);
  const singleValued =
    jets.every((jet) => jet.carrier.continuous && orderOf(jet) === 0) &&
    !partsOf(integrands).includes(normal);
  const hints = { carriers: carriersOf(integrands), singleValued };
  const pieces = piecesOf(volumes, measure, (first, second) =>
    likelySide(volumes.mesh, first, second, hints),
  );
  return patchesOf(volumes, pieces);
}

function patchesOf({ mesh: { dimension } }: ControlVolumes, pieces: Pieces): Patch[] {
  const { corners, owners, facets, measures, distances, normals } = pieces;
  return groupByLocalEntity(corners, dimension + 1).map(({ items, sides }) => {
    const pick = (values: Float64Array, stride = 1, offset = 0): Float64Array =>
      new Float64Array(items.length).map((_, k) => values[items[k] * stride + offset]);
    const axisCount = normals.length > 0 ? dimension : 0;
    return {
      sides: sides.map(({ cells, local }) => ({
        cells,
        points: embedPoints(dimension, 0, local, new Float64Array(0), 1),
      })),
      weights: Float64Array.of(1),
      pieces: {
        indices: items.map((item) => owners[item]),
        facets: facets && items.map((item) => facets[item]),
        measures: pick(measures),
        distances: pick(distances),
        normals: Array.from({ length: axisCount }, (_, axis) => pick(normals, dimension, axis)),
      },
    };
  });
}

/** A site is seen from one of its cells, so the integrand must not depend on which. */
function requireSiteValues(
  volumes: ControlVolumes,
  fields: readonly Carrier[],
  nodes: readonly Node[],
): void {
  const jets = reachable(nodes)
    .flatMap((node) => jetOf(node) ?? [])
    .filter(({ carrier }) => fields.includes(carrier));
  const hasValue = (carrier: Carrier): boolean =>
    carrier.continuous || isConstantInEach(volumes, carrier);
  if (jets.every((jet) => orderOf(jet) === 0 && hasValue(jet.carrier))) return;
  throw new InputError(
    "A sum over control volumes takes values at their sites, where a gradient or a discontinuous " +
      "field has no single one. Use jump(u).over(siteDistance) or byRegion, project the quantity " +
      "onto finiteVolume(volumes), or integrate this term without { volumes }.",
  );
}

function isConstantInEach({ volumeOfCell }: ControlVolumes, { basis, cellDofs }: Carrier): boolean {
  return basis.degree === 0 && cellDofs.every((dof, cell) => dof === volumeOfCell?.[cell]);
}
