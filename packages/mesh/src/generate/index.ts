export {
  type BoxOptions,
  box,
  type IntervalOptions,
  interval,
  type RectangleOptions,
  rectangle,
  unitCube,
  unitSquare,
} from "./boxes.ts";
