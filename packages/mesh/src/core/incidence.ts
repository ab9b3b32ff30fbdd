/** Where each item occurs in a table: item i at the places uses[start[i]] to uses[start[i + 1] − 1]. */
export interface Incidence {
  readonly start: Int32Array;
  readonly uses: Int32Array;
}

/** Inverts a table of items numbered below `count`, such as the vertices or edges of each cell. */
export function incidence(table: Int32Array, count: number): Incidence {
  const start = new Int32Array(count + 1);
  for (let place = 0; place < table.length; place++) start[table[place] + 1]++;
  for (let item = 0; item < count; item++) start[item + 1] += start[item];
  const next = start.slice();
  const uses = new Int32Array(table.length);
  for (let place = 0; place < table.length; place++) uses[next[table[place]]++] = place;
  return { start, uses };
}
