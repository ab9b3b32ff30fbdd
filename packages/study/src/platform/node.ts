import { setImmediate } from "node:timers/promises";

/** Lets signals, timers and finished writes be served. */
export function pause(): Promise<void> {
  return setImmediate();
}

/** The width of the terminal on standard error, if there is one. */
export function terminalWidth(): number | undefined {
  return process.stderr.isTTY ? process.stderr.columns || 80 : undefined;
}

/** Replaces the terminal's last line. The cursor returns to its start, so other output covers it. */
export function showStatus(line: string): void {
  process.stderr.write(line);
  process.stderr.clearLine(1);
  process.stderr.cursorTo(0);
}

/** Adds a line to the log. */
export function logStatus(line: string): void {
  process.stderr.write(`${line}\n`);
}
