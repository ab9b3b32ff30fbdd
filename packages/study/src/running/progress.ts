import { logStatus, showStatus, terminalWidth } from "#platform";

/** How far a run has come. */
export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly message: string;
}

const BAR_WIDTH = 30;

/** Milliseconds between updates of the bar, and between lines when there is no terminal. */
const INTERVAL = { bar: 50, log: 10_000 };

/** Shows progress on standard error: as a bar on a terminal, otherwise as a rare line. */
export class ProgressDisplay {
  readonly #width = terminalWidth();
  #due = this.#width === undefined ? performance.now() + INTERVAL.log : 0;

  show({ fraction, message }: Progress): void {
    if (performance.now() < this.#due) return;
    const text = `${Math.floor(100 * fraction)} % ${message}`;
    if (this.#width === undefined) logStatus(`weakform: ${text}`);
    else {
      const bar = "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
      showStatus(`${bar} ${text}`.slice(0, this.#width - 1));
    }
    this.#due = performance.now() + (this.#width === undefined ? INTERVAL.log : INTERVAL.bar);
  }

  clear(): void {
    if (this.#width !== undefined) showStatus("");
  }
}
