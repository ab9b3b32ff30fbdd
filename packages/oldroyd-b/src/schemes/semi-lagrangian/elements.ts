import {
  Expression,
  isBarycentricSplit,
  quadraticBubble,
  scottVogelius,
  transferWithin,
} from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import { defineFlow, type FlowDefinition } from "@weakform/flow";
import { barycentricSplit, type Mesh } from "@weakform/mesh";

/** Runs on one mesh share its split, so that their states can be compared. */
const splits = new WeakMap<Mesh, Mesh>();

/** Throws unless the elements that a user chose give paths, and cells that keep their volume. */
export function requireConservingPair({ options: { elements } }: FlowDefinition): void {
  if (!elements || (elements.u.continuity === "continuous" && elements.p.continuity === "none"))
    return;
  throw new InputError(
    "semiLagrangian needs a continuous velocity over a discontinuous pressure, such as " +
      "scottVogelius(4) or quadraticBubble(). Leave out elements to have them chosen.",
  );
}

/**
 * The flow with the user's elements, or else with those of Scott and Vogelius on the barycentric split.
 * On curved cells and around an axis these conserve no more than bubbles, which need no split.
 */
export function withConservingPair(definition: FlowDefinition): FlowDefinition {
  const { mesh, cells, options } = definition;
  if (options.elements) return definition;
  if (mesh.curved || mesh.axisymmetric)
    return defineFlow({ ...options, elements: quadraticBubble() });
  const split = isBarycentricSplit(mesh, cells) ? mesh : splitOf(mesh);
  const elements = scottVogelius(mesh.dimension);
  return defineFlow({ ...dataOn(split, options), mesh: split, elements });
}

function splitOf(mesh: Mesh): Mesh {
  const split = splits.get(mesh) ?? barycentricSplit(mesh);
  splits.set(mesh, split);
  return split;
}

/** A user's options, with the fields in them transferred to a mesh. What holds none stays itself. */
export function dataOn<Data>(mesh: Mesh, data: Data): Data {
  if (data instanceof Expression) return transferWithin(data, mesh) as Data;
  if (!Array.isArray(data) && data?.constructor !== Object) return data;
  const entries = Object.entries(data as object);
  const moved = entries.map(([key, value]) => [key, dataOn(mesh, value)]);
  if (moved.every(([, value], k) => Object.is(value, entries[k][1]))) return data;
  return Array.isArray(data)
    ? (moved.map(([, value]) => value) as Data)
    : Object.fromEntries(moved);
}
