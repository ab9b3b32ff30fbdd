import { type Parameter, parameter, taylorHood, vector, y } from "@weakform/assembly";
import { type Flow, type FlowScheme, type FlowState, flow } from "@weakform/flow";
import { arc, line, type Mesh, triangulate } from "@weakform/mesh";
import { oldroydB } from "../index.ts";

/** Claus and Phillips (2013), table 3: the Weissenberg number and the drag. */
export const PUBLISHED_DRAG = [
  [0.1, 130.364],
  [0.2, 126.626],
  [0.3, 123.192],
  [0.4, 120.593],
  [0.5, 118.826],
  [0.6, 117.776],
  [0.7, 117.316],
];

/** The upper half of the channel, with edges of `size` on the cylinder and in its near wake. */
export function cylinderMesh(size: number, order: number, reach = 20): Mesh {
  return triangulate({
    outline: {
      inlet: line([-reach, 0], [-reach, 2]),
      outlet: line([reach, 0], [reach, 2]),
      wall: line([-reach, 2], [reach, 2]),
      axis: [line([-reach, 0], [-1, 0]), line([1, 0], [reach, 0])],
      cylinder: arc([0, 0], [1, 0], [-1, 0]),
    },
    size: ([along, across]) => {
      const fromWake = Math.hypot(along - Math.min(Math.max(along, 1), 2.5), across);
      const fromCylinder = Math.hypot(along, across) - 1;
      return Math.min(1, size + 0.2 * fromCylinder, size + 0.4 * fromWake);
    },
    order,
  });
}

/** Creeping Oldroyd-B flow past the cylinder, with a solvent share of 0.59. */
export function confinedCylinder(
  mesh: Mesh,
  scheme?: FlowScheme,
  degree = 2,
): { problem: Flow; weissenberg: Parameter } {
  const relaxationTime = parameter(0);
  const value = vector(y.pow(2).times(-0.375).plus(1.5), 0);
  const problem = flow({
    mesh,
    scheme,
    elements: taylorHood(degree),
    fluid: oldroydB({ solventViscosity: 0.59, polymerViscosity: 0.41, relaxationTime, density: 0 }),
    boundaries: {
      inlet: { type: "velocity", value },
      outlet: { type: "velocity", value },
      axis: { type: "slip" },
    },
  });
  return { problem, weissenberg: relaxationTime };
}

/** On the whole cylinder. */
export function dragOf(state: FlowState): number {
  return 2 * state.force("cylinder")[0];
}
