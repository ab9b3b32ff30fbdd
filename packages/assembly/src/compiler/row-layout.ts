import type { Node } from "../symbolic/node.ts";

/**
 * Where a program's inputs and outputs stand. First come the rows that are constant in a cell, then
 * a few rows for the arguments of external calls, then one block of rows for each point.
 */
export class RowLayout {
  readonly #places = new Map<Node, number>();
  /** The first row for external calls. It holds pairs: the inputs, then the outputs. */
  readonly callRow: number;
  readonly firstPointRow: number;
  readonly rowsPerPoint: number;

  constructor(stored: readonly Node[], callRows: number) {
    let [perCell, perPoint] = [0, 0];
    for (const node of new Set(stored))
      this.#places.set(node, node.varies ? perPoint++ : perCell++);
    this.callRow = perCell;
    this.firstPointRow = perCell + callRows;
    this.rowsPerPoint = perPoint;
  }

  has(node: Node): boolean {
    return this.#places.has(node);
  }

  /** The row of an input or output at a point. */
  rowOf(node: Node, point = 0): number {
    const place = this.#places.get(node) ?? Number.NaN;
    return node.varies ? this.firstPointRow + point * this.rowsPerPoint + place : place;
  }

  /** How many rows the program uses for so many points. */
  rowCount(pointCount: number): number {
    return this.firstPointRow + pointCount * this.rowsPerPoint;
  }
}
