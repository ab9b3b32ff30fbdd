import { Mesh, mapPoint, range, unitSquare } from "@weakform/mesh";

/** The unit square with its named sides, and the regions "west" (tag 11) and "east" (tag 12). */
export function halvedSquare() {
  const mesh = unitSquare(2);
  const centre = new Float64Array(2);
  const inEast = (cell) => {
    mapPoint(mesh, cell, [1 / 3, 1 / 3], centre);
    return centre[0] > 0.5;
  };
  const cells = range(mesh.cellCount);
  const regions = [
    { dimension: 2, tag: 11, name: "west", members: cells.filter((cell) => !inEast(cell)) },
    { dimension: 2, tag: 12, name: "east", members: cells.filter(inEast) },
  ];
  const sides = mesh.groups.filter(({ dimension }) => dimension === 1);
  return new Mesh({ ...mesh, groups: [...sides, ...regions] });
}
