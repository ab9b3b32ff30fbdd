import type { GroupSelector } from "@weakform/mesh";
import { type Element, globalUnknown } from "../elements/index.ts";
import type { SharedDofs } from "./dof-map.ts";

/** One number for each part of a mesh, such as each connected compartment. Parts count from 0. */
export function unknownPerPart(
  partOfCell: Int32Array,
  regions?: GroupSelector,
): Element<"scalar"> & SharedDofs {
  return {
    ...globalUnknown(),
    regions,
    dofOfCell: partOfCell,
    on: (next) => unknownPerPart(partOfCell, next),
  };
}
