// A panel is a front's columns of L or of Uᵀ, below their unit diagonal, in the order in which
// substitution reads them. Columns come in groups of four: the six entries within the group, then
// two rows of each column in turn, with a zero row to make up the last pair. Up to three single
// columns follow, also padded to pairs.
import { at } from "./vectors";

/** Stores L, or Uᵀ if `inverses` is given, and returns the panel's length in bytes. */
export function savePanel(
  panel: usize,
  front: usize,
  size: i32,
  pivots: i32,
  inverses: usize,
): usize {
  // The front holds D U above its diagonal.
  const down = inverses ? size : 1;
  const across = inverses ? 1 : size;
  let target = panel;
  let column = 0;
  for (; column + 3 < pivots; column += 4) {
    const rows = size - column - 4;
    const pairs = at(target, 6);
    for (let lane = 0; lane < 4; lane++) {
      const factor = inverses ? load<f64>(at(inverses, 2 * (column + lane))) : 1;
      let source = at(front, (column + lane) * (size + 1) + down);
      for (let row = lane + 1; row < 4; row++, target += 8, source = at(source, down)) {
        store<f64>(target, factor * load<f64>(source));
      }
      savePairs(at(pairs, 2 * lane), 8, source, down, factor, rows);
    }
    target = at(pairs, 4 * padded(rows));
  }
  for (; column < pivots; column++) {
    const rows = size - column - 1;
    const factor = inverses ? load<f64>(at(inverses, 2 * column)) : 1;
    savePairs(target, 2, at(front, column * across + (column + 1) * down), down, factor, rows);
    target = at(target, padded(rows));
  }
  return target - panel;
}

function savePairs(
  target: usize,
  targetStride: i32,
  source: usize,
  stride: i32,
  factor: f64,
  count: i32,
): void {
  const factors = f64x2.splat(factor);
  for (let row = 1; row < count; row += 2) {
    const pair = v128.load64_lane(at(source, stride), v128.load64_zero(source), 1);
    v128.store(target, f64x2.mul(factors, pair));
    target = at(target, targetStride);
    source = at(source, 2 * stride);
  }
  if (count & 1) v128.store(target, f64x2.mul(factors, v128.load64_zero(source)));
}

function padded(rows: i32): i32 {
  return (rows + 1) & ~1;
}

/** x = L⁻¹ x, reading upwards from the panel's start. Returns its end. x[size] must be zero. */
export function substituteForward(panel: usize, size: i32, pivots: i32, x: usize): usize {
  const end = at(x, size);
  let column = 0;
  for (; column + 3 < pivots; column += 4) {
    const head = at(x, column);
    const x0 = load<f64>(head);
    const x1 = load<f64>(head, 8) - load<f64>(panel) * x0;
    const x2 = load<f64>(head, 16) - load<f64>(panel, 8) * x0 - load<f64>(panel, 24) * x1;
    const partial = load<f64>(head, 24) - load<f64>(panel, 16) * x0 - load<f64>(panel, 32) * x1;
    const x3 = partial - load<f64>(panel, 40) * x2;
    store<f64>(head, x1, 8);
    store<f64>(head, x2, 16);
    store<f64>(head, x3, 24);
    panel += 48;
    const f0 = f64x2.splat(x0);
    const f1 = f64x2.splat(x1);
    const f2 = f64x2.splat(x2);
    const f3 = f64x2.splat(x3);
    for (let pair = head + 32; pair < end; pair += 16, panel += 64) {
      const low = f64x2.add(f64x2.mul(f0, v128.load(panel)), f64x2.mul(f1, v128.load(panel, 16)));
      const high = f64x2.add(
        f64x2.mul(f2, v128.load(panel, 32)),
        f64x2.mul(f3, v128.load(panel, 48)),
      );
      v128.store(pair, f64x2.sub(v128.load(pair), f64x2.add(low, high)));
    }
  }
  for (; column < pivots; column++) {
    const factor = v128.load64_splat(at(x, column));
    for (let pair = at(x, column + 1); pair < end; pair += 16, panel += 16) {
      v128.store(pair, f64x2.sub(v128.load(pair), f64x2.mul(factor, v128.load(panel))));
    }
  }
  return panel;
}

/** x = L⁻ᵀ x, reading downwards from the panel's end. Returns its start. x[size] must be zero. */
export function substituteBackward(panel: usize, size: i32, pivots: i32, x: usize): usize {
  let column = pivots;
  for (; column & 3; column--) {
    const below = at(x, column);
    let sum = f64x2.splat(0);
    for (let pair = at(below, padded(size - column)); pair > below; ) {
      pair -= 16;
      panel -= 16;
      sum = f64x2.add(sum, f64x2.mul(v128.load(pair), v128.load(panel)));
    }
    store<f64>(below - 8, load<f64>(below - 8) - total(sum));
  }
  for (; column > 0; column -= 4) {
    const below = at(x, column);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let pair = at(below, padded(size - column)); pair > below; ) {
      pair -= 16;
      panel -= 64;
      const known = v128.load(pair);
      sum0 = f64x2.add(sum0, f64x2.mul(known, v128.load(panel)));
      sum1 = f64x2.add(sum1, f64x2.mul(known, v128.load(panel, 16)));
      sum2 = f64x2.add(sum2, f64x2.mul(known, v128.load(panel, 32)));
      sum3 = f64x2.add(sum3, f64x2.mul(known, v128.load(panel, 48)));
    }
    panel -= 48;
    const head = below - 32;
    const x3 = load<f64>(head, 24) - total(sum3);
    const x2 = load<f64>(head, 16) - total(sum2) - load<f64>(panel, 40) * x3;
    const x1 =
      load<f64>(head, 8) - total(sum1) - load<f64>(panel, 32) * x3 - load<f64>(panel, 24) * x2;
    const partial = load<f64>(head) - total(sum0) - load<f64>(panel, 16) * x3;
    store<f64>(head, partial - load<f64>(panel, 8) * x2 - load<f64>(panel) * x1);
    store<f64>(head, x1, 8);
    store<f64>(head, x2, 16);
    store<f64>(head, x3, 24);
  }
  return panel;
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
