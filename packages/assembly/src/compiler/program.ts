import { type Node, reachable } from "../symbolic/node.ts";
import { emitModule } from "./emit.ts";
import { RowLayout } from "./row-layout.ts";
import { compileModule } from "./wasm.ts";
import { LANES, ROW_BYTES, type Workspace } from "./workspace.ts";

/** Compiled code that fills the rows of some nodes from the rows of their inputs. */
export class Program {
  /** The jets and data whose rows the caller must fill. */
  readonly inputs: readonly Node[];
  readonly layout: RowLayout;
  readonly #calls: readonly Node[];
  readonly #module: WebAssembly.Module;

  constructor(outputs: readonly Node[]) {
    const nodes = reachable(outputs);
    this.inputs = nodes.filter((node) => node.operator === "input");
    this.#calls = nodes.filter((node) => node.operator === "call");
    const callPairs = Math.max(0, ...this.#calls.map(pairsOfCall));
    this.layout = new RowLayout([...this.inputs, ...outputs], Math.ceil((2 * callPairs) / LANES));
    this.#module = compileModule(emitModule(nodes, this.layout));
  }

  /** Binds the program to a workspace, and gives a function that runs it on one batch. */
  load(workspace: Workspace, pointCount: number): () => void {
    const run = workspace.entryOf(this.#module);
    const pointBytes = pointCount * this.layout.rowsPerPoint * ROW_BYTES;
    const callers = this.#calls.map((call) => caller(call, workspace.heap, this.layout.callRow));
    workspace.onCall = (call) => callers[call]();
    return () => run(pointBytes, 0);
  }
}

function pairsOfCall(call: Node): number {
  return call.operands.length + (call.operator === "call" ? call.external.outputCount : 0);
}

/** Makes the function that serves an external call for both of its lanes. */
function caller(call: Node, heap: Float64Array, row: number): () => void {
  if (call.operator !== "call") throw new TypeError("Only a call node has a caller.");
  const inputs = new Float64Array(call.operands.length);
  const outputs = new Float64Array(call.external.outputCount);
  return () => {
    for (let first = row * LANES; first < row * LANES + 2; first++) {
      for (let k = 0; k < inputs.length; k++) inputs[k] = heap[first + 2 * k];
      call.external.evaluate(inputs, outputs);
      for (let k = 0; k < outputs.length; k++) heap[first + 2 * (inputs.length + k)] = outputs[k];
    }
  };
}
