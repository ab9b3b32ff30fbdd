import {
  atTime,
  faceIntegrals,
  type Parameter,
  type Scalar,
  scalar,
  siteDistance,
  volumeIntegrals,
} from "@weakform/assembly";
import { range } from "@weakform/mesh";
import type { PlacedElectrode } from "../../model/boundaries.ts";
import type { VolumeGrid } from "../volumes/grid.ts";
import { onFace } from "../volumes/sites.ts";
import type { Graph } from "./graph.ts";

/** Where a boundary of given potential meets the control volumes. */
interface Conductor {
  readonly facets: Int32Array;
  readonly volumes: Int32Array;
  /** The links from those volumes across the gap to it; none if the sites lie on it. */
  readonly links: Int32Array;
  /** Puts its present data into the circuit. */
  update(): void;
}

/**
 * Two-point Poisson as a circuit, in which the displacement flux P through a link drops the potential
 * by R P. The links are the faces, and then the gaps between given points and conductors. Node 0 is
 * all conductors together, so that a path from one to another is a loop; node k + 1 is volume k.
 */
export class Circuit implements Graph {
  readonly nodeCount: number;
  readonly ends: Int32Array;
  /** Like `ends`, but the volumes, with −1 beyond a gap. */
  readonly sides: Int32Array;
  /** 0 for a volume whose site lies on a conductor. */
  readonly nodeOfVolume: Int32Array;
  /** Distance / (ε · measure). */
  readonly resistances: Float64Array;
  /** The given potential at each link's start less that at its end, counting none as zero. */
  readonly voltages: Float64Array;
  /** By volume; zero where none is given. */
  readonly givenPotentials: Float64Array;
  readonly #grid: VolumeGrid;
  readonly #conductances: () => Float64Array;
  readonly #conductors: Conductor[] = [];

  constructor(grid: VolumeGrid, clock: Parameter) {
    const { model, volumes, field } = grid;
    const permittivity = atTime(model.permittivity, clock);
    this.#grid = grid;
    this.#conductances = faceIntegrals(field.dS(onFace(permittivity).over(siteDistance)));
    this.nodeCount = volumes.count + 1;
    this.nodeOfVolume = range(volumes.count).map((volume) => volume + 1);
    const sides = [...volumes.faces];
    for (const boundary of model.fixedPotentials) {
      const conductor = field.reachBoundary
        ? this.#throughSites(boundary, clock)
        : this.#acrossGaps(boundary, clock, sides.length / 2);
      for (const volume of conductor.volumes) {
        if (field.reachBoundary) this.nodeOfVolume[volume] = 0;
        else sides.push(volume, -1);
      }
      this.#conductors.push(conductor);
    }
    this.sides = Int32Array.from(sides);
    this.ends = this.sides.map((volume) => (volume < 0 ? 0 : this.nodeOfVolume[volume]));
    this.resistances = new Float64Array(sides.length / 2);
    this.voltages = new Float64Array(sides.length / 2);
    this.givenPotentials = new Float64Array(volumes.count);
    this.update();
  }

  /** Reads the permittivity and the conductors' potentials at the clock's time. */
  update(): void {
    const { sides, givenPotentials } = this;
    for (const conductor of this.#conductors) conductor.update();
    const conductances = this.#conductances();
    for (let face = 0; face < conductances.length; face++) {
      this.resistances[face] = 1 / conductances[face];
      this.voltages[face] = givenPotentials[sides[2 * face]] - givenPotentials[sides[2 * face + 1]];
    }
  }

  /** Compiles what flows into a conductor through each link, from a density on its facets. */
  intoConductor(facets: Int32Array, density: Scalar): (out: Float64Array) => void {
    const conductor = this.#conductors.find((candidate) => candidate.facets === facets);
    if (!conductor) throw new TypeError("These facets are not those of a conductor.");
    const integrals = volumeIntegrals(this.#grid.field.ds(density, facets));
    const { volumes, links } = conductor;
    return (out) => {
      const totals = integrals();
      for (let k = 0; k < links.length; k++) out[links[k]] = totals[volumes[k]];
    };
  }

  #throughSites({ facets, potential }: PlacedElectrode, clock: Parameter): Conductor {
    const { field, volumes: all } = this.#grid;
    const { mesh, volumeOfVertex = [] } = all;
    const vertices = [...facets].flatMap((facet) => [
      ...mesh.topology.verticesOf(mesh.dimension - 1, facet),
    ]);
    const volumes = Int32Array.from(new Set(vertices.map((vertex) => volumeOfVertex[vertex])));
    const integrals = volumeIntegrals(field.dx(atTime(potential, clock)));
    const update = (): void => {
      const totals = integrals();
      for (const volume of volumes) {
        this.givenPotentials[volume] = totals[volume] / field.measures[volume];
      }
    };
    return { facets, volumes, links: new Int32Array(0), update };
  }

  /** A volume's gaps to one conductor lie in parallel, and make one link. */
  #acrossGaps({ facets, potential }: PlacedElectrode, clock: Parameter, first: number): Conductor {
    const { model, field } = this.#grid;
    const weighted = (value: Scalar): (() => Float64Array) => {
      const density = value.times(model.permittivity).over(siteDistance);
      return volumeIntegrals(field.ds(atTime(density, clock), facets));
    };
    const [conductancesOf, momentsOf] = [scalar(1), potential].map(weighted);
    const touching = conductancesOf();
    const volumes = range(touching.length).filter((volume) => touching[volume] > 0);
    const links = volumes.map((_, k) => first + k);
    const update = (): void => {
      const [conductances, moments] = [conductancesOf(), momentsOf()];
      for (const [k, volume] of volumes.entries()) {
        this.resistances[links[k]] = 1 / conductances[volume];
        this.voltages[links[k]] = -moments[volume] / conductances[volume];
      }
    };
    return { facets, volumes, links, update };
  }
}
