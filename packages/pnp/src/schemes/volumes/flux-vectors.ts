import {
  bilinearForm,
  dot,
  type Element,
  type Field,
  inside,
  LinearProblem,
  linearForm,
  normal,
  outside,
  type Space,
  siteDistance,
  space,
  sumOfIntegrals,
  vectorOf,
} from "@weakform/assembly";
import type { Flux, Sites } from "./sites.ts";

/** Sets to zero a component that no face of a volume sees, and leaves the others as they are. */
const REGULARISATION = 1e-12;

/**
 * The vector at each site whose normal components fit those on its faces best, each face weighing
 * as the cone over it. A uniform flux is found exactly.
 */
export class FluxVectors {
  readonly #sites: Sites;
  readonly #space: Space<Element<"vector">>;
  readonly #fit: LinearProblem<Element<"vector">>;

  constructor(sites: Sites) {
    const { mesh } = sites.volumes;
    this.#sites = sites;
    this.#space = space(mesh, vectorOf(sites.element));
    const normalEquations = bilinearForm(this.#space, (u, v) => {
      const onFaces = [inside, outside].map((side) =>
        sites.dS(
          dot(side(u), normal)
            .times(dot(side(v), normal))
            .times(siteDistance.over(2)),
        ),
      );
      const onBoundary = sites.ds(
        dot(u, normal).times(dot(v, normal)).times(siteDistance),
        mesh.topology.boundaryFacets,
      );
      const everywhere = sites.dx(dot(u, v).times(REGULARISATION));
      return sumOfIntegrals("both", [
        ...onFaces,
        everywhere,
        ...(sites.reachBoundary ? [] : [onBoundary]),
      ]);
    });
    this.#fit = new LinearProblem(normalEquations);
  }

  /** Compiles the vectors of a flux. Each call gives a new field. */
  of({ inner, outer }: Flux): () => Field<"vector"> {
    const sites = this.#sites;
    const load = linearForm(this.#space, (v) => {
      const onFaces = sites.dS(
        dot(inside(v).plus(outside(v)), normal)
          .times(inner)
          .times(siteDistance.over(2)),
      );
      const onBoundary = (sites.reachBoundary ? [] : outer).map(({ facets, value }) =>
        sites.ds(dot(v, normal).times(value).times(siteDistance), facets),
      );
      return sumOfIntegrals("test", [onFaces, ...onBoundary]);
    });
    return () => this.#space.fields(this.#fit.solve(load.vector()));
  }
}
