import { parameter, type Scalar, taylorHood } from "@weakform/assembly";
import { line, triangulate } from "@weakform/mesh";
import { type FlowState, flow, newtonian } from "../index.ts";

/** The Reynolds numbers of the tables' columns. */
export const REYNOLDS = [100, 400, 1000];

/** Ghia, Ghia and Shin (1982), table I: y, then u(0.5, y) at each Reynolds number. */
const ALONG_X = [
  [0.0547, -0.03717, -0.08186, -0.18109],
  [0.0625, -0.04192, -0.09266, -0.20196],
  [0.0703, -0.04775, -0.10338, -0.2222],
  [0.1016, -0.06434, -0.14612, -0.2973],
  [0.1719, -0.1015, -0.24299, -0.38289],
  [0.2813, -0.15662, -0.32726, -0.27805],
  [0.4531, -0.2109, -0.17119, -0.10648],
  [0.5, -0.20581, -0.11477, -0.0608],
  [0.6172, -0.13641, 0.02135, 0.05702],
  [0.7344, 0.00332, 0.16256, 0.18719],
  [0.8516, 0.23151, 0.29093, 0.33304],
  [0.9531, 0.68717, 0.55892, 0.46604],
  [0.9609, 0.73722, 0.61756, 0.51117],
  [0.9688, 0.78871, 0.68439, 0.57492],
  [0.9766, 0.84123, 0.75837, 0.65928],
];

/** Table II: x, then v(x, 0.5). NaN stands for an entry that is a probable misprint. */
const ALONG_Y = [
  [0.0625, 0.09233, 0.1836, 0.27485],
  [0.0703, 0.10091, 0.19713, 0.29012],
  [0.0781, 0.1089, 0.2092, 0.30353],
  [0.0938, 0.12317, 0.22965, 0.32627],
  [0.1563, 0.16077, 0.28124, 0.37095],
  [0.2266, 0.17507, 0.30203, 0.33075],
  [0.2344, 0.17527, 0.30174, 0.32235],
  [0.5, 0.05454, 0.05186, 0.02526],
  [0.8047, -0.24533, -0.38598, -0.31966],
  [0.8594, -0.22445, -0.44993, -0.42665],
  [0.9063, -0.16914, Number.NaN, -0.5155],
  [0.9453, -0.10313, -0.22847, -0.39188],
  [0.9531, -0.08864, -0.19254, -0.33714],
  [0.9609, -0.07391, -0.15663, -0.27669],
  [0.9688, -0.05906, -0.12146, -0.21388],
];

/** The lid-driven cavity at each Reynolds number, on a mesh that is finest where the lid ends. */
export function drivenCavity(
  degree: number,
  size: number,
  numbers = REYNOLDS,
): Promise<FlowState[]> {
  const mesh = triangulate({
    outline: {
      lid: line([0, 1], [1, 1]),
      walls: [line([0, 1], [0, 0]), line([0, 0], [1, 0]), line([1, 0], [1, 1])],
    },
    size: ([x, y]) => size * Math.min(1, 0.02 + 4 * Math.hypot(Math.min(x, 1 - x), 1 - y)),
  });
  const reynolds = parameter(100);
  return flow({
    mesh,
    fluid: newtonian({ viscosity: 1, density: reynolds }),
    elements: taylorHood(degree),
    boundaries: { lid: { type: "velocity", value: [1, 0] } },
  }).sweep(reynolds, numbers);
}

/** The largest distances of u and of v from the tables. */
export function distancesFromTables({ velocity }: FlowState, reynolds: number): number[] {
  const column = REYNOLDS.indexOf(reynolds) + 1;
  return [ALONG_X, ALONG_Y].map((table, axis) => {
    const distances = table
      .filter((row) => !Number.isNaN(row[column]))
      .map((row) => Math.abs(velocity.at([0.5, 0.5].with(1 - axis, row[0]))[axis] - row[column]));
    return Math.max(...distances);
  });
}

/** The minimum that lies downhill from the centre of the unit square, by compass search. */
export function lowestPoint(field: Scalar): { point: number[]; value: number } {
  let best = { point: [0.5, 0.5], value: field.at([0.5, 0.5]) };
  for (let stride = 0.05; stride > 1e-5; ) {
    const [x, y] = best.point;
    const better = [
      [x + stride, y],
      [x - stride, y],
      [x, y + stride],
      [x, y - stride],
    ]
      .map((point) => ({ point, value: field.at(point) }))
      .find(({ value }) => value < best.value);
    if (better) best = better;
    else stride /= 2;
  }
  return best;
}
