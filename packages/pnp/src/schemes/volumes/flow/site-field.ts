import { type Field, PointEvaluator, type Scalar, space } from "@weakform/assembly";
import { ancestry, type Mesh } from "@weakform/mesh";
import type { Sites } from "../sites.ts";

/** The values of a quantity at the sites, as linear fields. They change only when refreshed. */
export class SiteField {
  /** On the mesh of the control volumes. */
  readonly own: Field<"scalar">;
  /** The same function on the fluid's mesh. */
  readonly inFluid: Field<"scalar">;
  readonly #means: () => Float64Array;
  readonly #handDown?: () => void;

  /** The fluid's mesh is that of the sites, or was split from it. */
  constructor(sites: Sites, quantity: Scalar, fluidMesh: Mesh) {
    const isSplit = fluidMesh !== sites.volumes.mesh;
    this.#means = sites.means(quantity);
    this.own = sites.space.fields();
    this.inFluid = isSplit ? space(fluidMesh, sites.element).fields() : this.own;
    this.#handDown = isSplit ? prolongation(this.own, this.inFluid) : undefined;
  }

  refresh(): void {
    this.own.values.set(this.#means());
    this.#handDown?.();
  }
}

/** Compiles the copying of a linear field to one on a mesh that was split from its own. */
function prolongation(coarse: Field<"scalar">, fine: Field<"scalar">): () => void {
  const origin = ancestry(fine.mesh);
  if (!origin) throw new TypeError("The fluid's mesh was not split from that of the ions.");
  const { cellDofs } = fine.layout.dofMap;
  const parents = cellDofs.map((_, corner) => origin.parent[Math.floor(corner / 3)]);
  const evaluator = new PointEvaluator(coarse, coarse.mesh);
  const values = new Float64Array(cellDofs.length);
  return () => {
    evaluator.evaluate(parents, origin.corners, values);
    for (let corner = 0; corner < cellDofs.length; corner++)
      if (cellDofs[corner] >= 0) fine.values[cellDofs[corner]] = values[corner];
  };
}
