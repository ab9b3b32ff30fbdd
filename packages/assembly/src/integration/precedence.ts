import { describe, warn } from "@weakform/diagnostics";

/** An entry of an object of conditions by group, with the entities of its group. */
export interface Claim {
  readonly group: string;
  readonly entities: Int32Array;
}

/**
 * The keys of an object of conditions, the weakest first. JavaScript lists tags before names however
 * they were written, so "*" would hide them all: they follow it instead.
 */
export function inOrderOfPrecedence(conditions: object): string[] {
  const groups = Object.keys(conditions);
  const end = groups.indexOf("*") + 1;
  const head = groups.slice(0, end);
  return [...head.filter((group) => !isTag(group)), ...head.filter(isTag), ...groups.slice(end)];
}

/** Warns if one of the later entries takes all of an entry's group. */
export function warnIfHidden({ group, entities }: Claim, later: readonly Claim[]): void {
  const cover = later.find((other) => holdsAll(other.entities, entities));
  if (!cover || entities.length === 0) return;
  const advice = isTag(group)
    ? 'JavaScript puts tags first: give the group a name, or write "*" for the wider one.'
    : "Put the wider group first.";
  warn(
    `The condition on ${describe(group)} has no effect, as the later one on ` +
      `${describe(cover.group)} covers all of it. ${advice}`,
  );
}

function isTag(group: string): boolean {
  return /^\d+$/.test(group);
}

function holdsAll(whole: Int32Array, part: Int32Array): boolean {
  if (whole.length < part.length) return false;
  const members = new Set(whole);
  return part.every((entity) => members.has(entity));
}
