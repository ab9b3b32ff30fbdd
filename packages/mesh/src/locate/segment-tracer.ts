import { SolverError } from "@weakform/diagnostics";
import { describePoint, type Mesh, oppositeVertex } from "../core/index.ts";
import { dot, identity, multiply, product } from "../core/small-matrix.ts";
import { InverseMap } from "./inverse-map.ts";
import { type Crossing, periodicCrossings } from "./periodic-crossings.ts";

/** A segment at a smaller angle to a facet, in radians, runs along it. */
const GRAZING_ANGLE = 1e-11;

/** Only an absurdly long segment in a periodic mesh takes this many steps. */
const MOST_STEPS = 1_000_000;

/** Follows straight segments through a mesh, from cell to cell. No call allocates. */
export class SegmentTracer {
  /** The cell in which the last segment ended, and the end's coordinates there. */
  cell = -1;
  readonly reference: Float64Array;
  /** The boundary facet that stopped it, or −1. */
  facet = -1;
  /** How much of it was covered: 1 unless it was stopped. */
  fraction = 0;
  readonly #mesh: Mesh;
  readonly #point: InverseMap;
  readonly #crossings: Map<number, Crossing>;
  readonly #facetOfSide: Int32Array;
  readonly #facetSides: Int32Array;
  readonly #direction = new Float64Array(3);
  /** The change of each barycentric coordinate over the whole segment, at its present rate. */
  readonly #rates = new Float64Array(4);
  /** The point, as it was before a trial step or a move to another cell. */
  readonly #saved = new Float64Array(4);
  readonly #pieceStart: Float64Array;
  readonly #star: Int32Array;
  readonly #identity: Float64Array;
  /** The product of the rotations of the periodic sides that were crossed. */
  readonly #rotation: Float64Array;
  readonly #scratch = new Float64Array(9);

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    this.#point = new InverseMap(mesh);
    this.reference = this.#point.reference;
    this.#pieceStart = this.reference.slice();
    this.#crossings = periodicCrossings(mesh);
    this.#facetOfSide = mesh.topology.entities(mesh.dimension - 1).ofCell;
    this.#facetSides = mesh.topology.facetSides;
    this.#star = new Int32Array(mesh.cellCount);
    this.#identity = identity(mesh.dimension);
    this.#rotation = identity(mesh.dimension);
  }

  /**
   * Moves a point by `displacement`, across periodic sides. False if the boundary stops it. `onPiece`
   * hears of each piece within one cell: it runs from `start` to `reference` in `cell`.
   */
  follow(
    cell: number,
    reference: ArrayLike<number>,
    displacement: ArrayLike<number>,
    onPiece?: (start: Float64Array) => void,
  ): boolean {
    const { dimension } = this.#mesh;
    this.#point.set(reference);
    this.#point.clamp();
    this.cell = cell;
    this.facet = -1;
    this.fraction = 0;
    this.#rotation.set(this.#identity);
    for (let axis = 0; axis < dimension; axis++) this.#direction[axis] = displacement[axis];
    if (!Number.isFinite(dot(dimension, displacement, displacement))) throw this.#failure();
    for (let step = 0; this.fraction < 1; step++) {
      if (step === MOST_STEPS) throw this.#failure();
      const exit = this.#enter();
      if (exit < 0) {
        if (onPiece) this.#pieceStart.set(this.reference);
        this.#advance();
        onPiece?.(this.#pieceStart);
      } else if (!this.#crossPeriod(exit)) {
        this.facet = this.#facetOfSide[exit];
        return false;
      }
    }
    return true;
  }

  /** Turns a vector at the end of the last segment back through the periodic sides, in place. */
  turnBack(vector: Float64Array): void {
    const { dimension } = this.#mesh;
    for (let column = 0; column < dimension; column++) {
      let sum = 0;
      for (let k = 0; k < dimension; k++) sum += this.#rotation[k * dimension + column] * vector[k];
      this.#scratch[column] = sum;
    }
    for (let k = 0; k < dimension; k++) vector[k] = this.#scratch[k];
  }

  /**
   * Among the cells that touch the point, moves to one that the segment enters and returns −1.
   * If there is none, returns the outer side through which it leaves, a periodic one if it can.
   */
  #enter(): number {
    const { dimension } = this.#mesh;
    const { barycentric, noise } = this.#point;
    this.#point.linearize(this.cell);
    // Settled once, here: each cell of the star would draw the line of round-off elsewhere.
    for (let k = 0; k <= dimension; k++) if (barycentric[k] <= noise[k]) barycentric[k] = 0;
    this.#point.clamp();
    let blocked = this.#blockedCorners();
    if (blocked === 0) return -1;
    this.#saved.set(barycentric);
    this.#star[0] = this.cell;
    let size = 1;
    let exit = -1;
    for (let place = 0; place < size; place++) {
      if (place > 0) {
        this.#moveWithinStar(this.#star[place]);
        blocked = this.#blockedCorners();
        if (blocked === 0) return -1;
      }
      for (let corner = 0; corner <= dimension; corner++) {
        if (barycentric[corner] > 0) continue;
        const side = this.cell * (dimension + 1) + oppositeVertex(dimension, corner);
        const facet = this.#facetOfSide[side];
        const beyond = this.#facetSides[2 * facet] + this.#facetSides[2 * facet + 1] - side;
        if (beyond >= 0) size = this.#addToStar(Math.floor(beyond / (dimension + 1)), size);
        else if ((blocked >> corner) & 1 && (exit < 0 || this.#crossings.has(facet))) exit = side;
      }
    }
    if (exit < 0) throw this.#failure();
    this.#moveWithinStar(Math.floor(exit / (dimension + 1)));
    return exit;
  }

  #addToStar(cell: number, size: number): number {
    for (let place = 0; place < size; place++) if (this.#star[place] === cell) return size;
    this.#star[size] = cell;
    return size + 1;
  }

  /** Expresses the saved point, which belongs to the star's first cell, in another of its cells. */
  #moveWithinStar(cell: number): void {
    const { dimension, cells } = this.#mesh;
    const from = this.#star[0] * (dimension + 1);
    const to = cell * (dimension + 1);
    for (let k = 0; k <= dimension; k++) {
      let weight = 0;
      for (let j = 0; j <= dimension; j++) {
        if (cells[from + j] === cells[to + k]) weight = this.#saved[j];
      }
      this.#point.barycentric[k] = weight;
    }
    this.cell = cell;
    this.#point.linearize(cell);
  }

  /** Updates the rates. Returns the mask of the corners whose opposite facet bars the way at once. */
  #blockedCorners(): number {
    const { dimension } = this.#mesh;
    const { barycentric, gradients, noise } = this.#point;
    let leastNoise = Infinity;
    for (let k = 0; k <= dimension; k++) leastNoise = Math.min(leastNoise, noise[k]);
    const squaredLength = dot(dimension, this.#direction, this.#direction);
    let blocked = 0;
    for (let k = 0; k <= dimension; k++) {
      let rate = 0;
      let squaredSlope = 0;
      for (let axis = 0; axis < dimension; axis++) {
        rate += gradients[k * dimension + axis] * this.#direction[axis];
        squaredSlope += gradients[k * dimension + axis] ** 2;
      }
      this.#rates[k] = rate;
      if (rate >= 0 || barycentric[k] > 0) continue;
      const grazing = (GRAZING_ANGLE + leastNoise) * Math.sqrt(squaredSlope * squaredLength);
      if (-rate > grazing && -rate * (1 - this.fraction) > noise[k]) blocked |= 1 << k;
      else this.#rates[k] = 0;
    }
    return blocked;
  }

  /** Goes on to the end of the segment or to a facet; in a curved cell, perhaps only towards it. */
  #advance(): void {
    const { barycentric } = this.#point;
    const rest = 1 - this.fraction;
    let step = rest;
    for (let k = 0; k < barycentric.length; k++) {
      if (this.#rates[k] < 0) step = Math.min(step, -barycentric[k] / this.#rates[k]);
    }
    if (this.#mesh.curved) step = this.#advanceInCurvedCell(step);
    else for (let k = 0; k < barycentric.length; k++) barycentric[k] += step * this.#rates[k];
    this.#point.clamp();
    this.fraction = step === rest ? 1 : this.fraction + step;
  }

  /** Shortens the step until it ends inside. Repeated, this is Newton's method for the exit. */
  #advanceInCurvedCell(longest: number): number {
    const { dimension } = this.#mesh;
    const point = this.#point;
    const target = this.#scratch;
    this.#saved.set(point.barycentric);
    for (let step = longest; step > 0; ) {
      for (let axis = 0; axis < dimension; axis++) {
        target[axis] = point.position[axis] + step * this.#direction[axis];
      }
      const hasConverged = point.converge(this.cell, target);
      if (hasConverged && point.isInside()) return step;
      const corner = point.leastCorner();
      const secant = this.#saved[corner] / (this.#saved[corner] - point.barycentric[corner]);
      // Squaring the secant's factor aims a little short of the facet.
      step *= hasConverged && secant > 0.5 && secant < 1 ? secant * secant : 0.25;
      for (let k = 0; k <= dimension; k++) point.barycentric[k] = this.#saved[k];
      point.linearize(this.cell);
    }
    throw this.#failure();
  }

  /** Carries the point over to the partner of a side, if it is periodic. */
  #crossPeriod(side: number): boolean {
    const crossing = this.#crossings.get(this.#facetOfSide[side]);
    if (!crossing) return false;
    const { dimension } = this.#mesh;
    const { barycentric } = this.#point;
    const left = oppositeVertex(dimension, side % (dimension + 1));
    const entered = oppositeVertex(dimension, crossing.side % (dimension + 1));
    this.#saved.set(barycentric);
    barycentric[entered] = 0;
    for (let k = 0; k < dimension; k++) {
      barycentric[k < entered ? k : k + 1] = this.#saved[k < left ? k : k + 1];
    }
    this.cell = Math.floor(crossing.side / (dimension + 1));
    if (crossing.rotation) this.#turn(crossing.rotation);
    return true;
  }

  #turn(rotation: Float64Array): void {
    const { dimension } = this.#mesh;
    multiply(dimension, rotation, this.#direction, this.#scratch);
    for (let k = 0; k < dimension; k++) this.#direction[k] = this.#scratch[k];
    product(dimension, rotation, this.#rotation, this.#scratch);
    for (let k = 0; k < this.#rotation.length; k++) this.#rotation[k] = this.#scratch[k];
  }

  #failure(): SolverError {
    this.#point.linearize(this.cell);
    const displacement = describePoint(this.#direction.subarray(0, this.#mesh.dimension));
    return new SolverError(
      `The displacement ${displacement} could not be followed beyond ` +
        `${describePoint(this.#point.position)}. Check the velocity there, or shorten the step.`,
    );
  }
}
