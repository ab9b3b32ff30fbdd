import type { BenchmarkCase, Figures, Target } from "./case.ts";

/** One figure of a case. A number that was not measured is NaN, and meets no target. */
export interface Comparison {
  readonly figure: string;
  readonly ours: number;
  readonly peer: number;
  readonly target?: Target;
  readonly met: boolean;
}

/** Compares the medians over the rounds with each other and with the targets. */
export function compare(
  ours: readonly Figures[],
  peer: readonly Figures[],
  targets: BenchmarkCase["targets"],
): Comparison[] {
  const figures = new Set([...Object.keys(ours[0]), ...Object.keys(targets)]);
  return [...figures].map((figure) => {
    const medians = { ours: median(ours, figure), peer: median(peer, figure) };
    const target: Target | undefined = targets[figure];
    const met =
      (target?.atMost === undefined || medians.ours <= target.atMost) &&
      (target?.ratioAtMost === undefined || medians.ours / medians.peer <= target.ratioAtMost);
    return { figure, ...medians, target, met };
  });
}

/** The comparisons as a Markdown table with aligned columns. */
export function formatTable(
  comparisons: readonly Comparison[],
  ourName: string,
  peerName: string,
): string {
  const header = ["Median", ourName, peerName, "Ratio", "Target"];
  const rows = comparisons.map(({ figure, ours, peer, target, met }) => [
    figure,
    ...[ours, peer, ours / peer].map(formatNumber),
    target ? `${formatTarget(target)}: ${met ? "met" : "MISSED"}` : "",
  ]);
  const table = [header, header.map(() => "---"), ...rows];
  const widths = header.map((_, column) => Math.max(...table.map((row) => row[column].length)));
  return table
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

function median(runs: readonly Figures[], figure: string): number {
  const sorted = Float64Array.from(runs, (run) => run[figure]).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function formatNumber(value: number): string {
  return Number.isNaN(value) ? "" : String(Number(value.toPrecision(3)));
}

function formatTarget({ atMost, ratioAtMost }: Target): string {
  const bounds = [
    ...(atMost === undefined ? [] : [`≤ ${atMost}`]),
    ...(ratioAtMost === undefined ? [] : [`ratio ≤ ${ratioAtMost}`]),
  ];
  return bounds.join(", ");
}
