import type { Rank, Term } from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { openSeries, requireWritable, type Series, writeVtu } from "@weakform/io";
import type { Mesh } from "@weakform/mesh";
import { pause } from "#platform";
import { type Progress, ProgressDisplay } from "./progress.ts";

/** An immutable snapshot of a solution. */
export interface State {
  readonly mesh: Mesh;
  /** 0 for a steady state. */
  readonly time: number;
  /** What is written to output files, by name. */
  readonly fields: Readonly<Record<string, Term<Rank, "none">>>;
}

/** What all long work takes. */
export interface RunOptions<S = State> {
  /** A `.pvd` file for a series of states, or a `.vtu` file for the last one. */
  readonly output?: string;
  /** Further fields to write with each state, by name, such as a flux. */
  extraFields?(state: S): State["fields"];
  /** Stops the run, which then rejects with the signal's reason. Output so far is kept. */
  readonly signal?: AbortSignal;
  /** Receives the progress, which then is not shown on standard error. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The names in `RunOptions`. */
export const RUN_OPTIONS: readonly string[] = ["output", "extraFields", "signal", "onProgress"];

/** Milliseconds of work after which other tasks get their turn. */
const TURN = 10;

/** The progress, cancellation and output of one piece of long work. */
export class Run {
  readonly #options: RunOptions;
  readonly #display = new ProgressDisplay();
  readonly #series?: Series;
  #writing: Promise<void> = Promise.resolve();
  #last?: State;
  #turnEnds = 0;

  private constructor(options: RunOptions) {
    const { output } = options;
    this.#options = options;
    if (output === undefined) return;
    if (typeof output !== "string" || !/\.(pvd|vtu)$/i.test(output)) {
      throw new InputError(
        `output must be a path that ends in .pvd or .vtu, but is ${describe(output)}.`,
      );
    }
    if (/\.pvd$/i.test(output)) this.#series = openSeries(output);
    else requireWritable(output);
  }

  /** Does the work, and sees its output to the disk whether or not it succeeds. */
  static async perform<Result>(
    options: RunOptions,
    work: (run: Run) => Promise<Result>,
  ): Promise<Result> {
    const run = new Run(options);
    try {
      options.signal?.throwIfAborted();
      const result = await work(run);
      await run.#finish();
      options.onProgress?.({ fraction: 1, message: "done" });
      return result;
    } catch (error) {
      // The first failure is the one to report.
      await run.#finish().catch(() => {});
      throw error;
    } finally {
      run.#display.clear();
    }
  }

  /** Reports progress, and throws if the run has been cancelled. */
  async report(progress: Progress): Promise<void> {
    if (this.#options.onProgress) this.#options.onProgress(progress);
    else this.#display.show(progress);
    if (performance.now() >= this.#turnEnds) {
      await pause();
      this.#turnEnds = performance.now() + TURN;
    }
    this.#options.signal?.throwIfAborted();
  }

  /** Adds a frame to the output. It is compressed while the next one is computed. */
  async write(time: number, stateOf: () => State): Promise<void> {
    if (this.#options.output === undefined) return;
    const state = stateOf();
    this.#last = state;
    if (!this.#series) return;
    await this.#writing;
    this.#writing = this.#series.write(time, this.#fieldsOf(state), { mesh: state.mesh });
    // A failure is reported by the next await, and must not count as unhandled until then.
    this.#writing.catch(() => {});
  }

  #fieldsOf(state: State): State["fields"] {
    return { ...state.fields, ...this.#options.extraFields?.(state) };
  }

  async #finish(): Promise<void> {
    const [{ output }, state] = [this.#options, this.#last];
    this.#last = undefined;
    await this.#writing;
    if (output !== undefined && state && !this.#series)
      await writeVtu(output, this.#fieldsOf(state), { mesh: state.mesh });
  }
}

/** A number for a message: six digits, without trailing zeros. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(6));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}
