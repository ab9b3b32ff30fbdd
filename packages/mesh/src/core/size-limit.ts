import { InputError } from "@weakform/diagnostics";

/** The most cells that a generated or refined mesh may have: its tables then fill some gigabytes. */
const MOST_CELLS = 50_000_000;

/** Refuses a mesh that is too large, before anything is allocated for it. */
export function requireCellCount(
  count: number,
  advice = "Use fewer cells, graded towards where they are needed.",
): void {
  if (count <= MOST_CELLS) return;
  const [asked, most] = [count, MOST_CELLS].map((value) => value.toLocaleString("en-US"));
  throw new InputError(`This mesh would have ${asked} cells, and the limit is ${most}. ${advice}`);
}
