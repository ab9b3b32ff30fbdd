import { CONTROL, type Code, PAIR } from "./wasm.ts";

const { get, set } = CONTROL;
const { constant, add, subtract, multiply } = PAIR;

/** π/2 in three parts. The first two have 33 bits, so their multiples are exact (Cody and Waite, 1980). */
const QUARTER_TURN = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];

/** Beyond this angle those multiples are no longer exact, and the host takes over. */
const LARGEST_ANGLE = 1e5;

/** On [−π/4, π/4], the terms of Taylor's series after this many are below round-off. */
const TERMS = 8;

/** Locals for one angle, which its sine and its cosine share. */
export interface AngleLocals {
  /** The nearest number of quarter turns. */
  readonly turns: number;
  /** The sine and cosine of what is left. */
  readonly sine: number;
  readonly cosine: number;
}

/** Code that fills an angle's locals, for both lanes at once. */
export function reduceAngle(angle: Code, { turns, sine, cosine }: AngleLocals): Code {
  const [rest, square] = [sine, cosine];
  const lessTurns = QUARTER_TURN.map((part) => [get(turns), constant(part), multiply, subtract]);
  return [
    [angle, constant(2 / Math.PI), multiply, PAIR.nearest, set(turns)],
    [angle, lessTurns, set(rest)],
    [get(rest), get(rest), multiply, set(square)],
    [series(3, square), get(rest), multiply, get(rest), add, set(sine)],
    [series(2, square), constant(1), add, set(cosine)],
  ];
}

/** The sine or cosine of a reduced angle, to a unit or two in the last place. */
export function circular(
  name: "sin" | "cos",
  angle: Code,
  { turns, sine, cosine }: AngleLocals,
  byHost: Code,
): Code {
  // A cosine is the sine of a quarter turn more.
  const quarters = [get(turns), name === "cos" ? [constant(1), add] : []];
  const inLatterHalf = (period: number): Code => {
    const cycles = [quarters, constant(1 / period), multiply];
    return [constant(0.5), cycles, cycles, PAIR.floor, subtract, PAIR.lessOrEqual];
  };
  const size = [get(cosine), get(sine), inLatterHalf(2), PAIR.select];
  const signed = [size, inLatterHalf(4), constant(-0), PAIR.and, PAIR.xor];
  return PAIR.ifBoth([angle, PAIR.abs, constant(LARGEST_ANGLE), PAIR.less], signed, byHost);
}

/** −z/first! + z²/(first + 2)! − …, by Horner's rule. */
function series(first: number, square: number): Code {
  const coefficients = [first === 2 ? -1 / 2 : -1 / 6];
  for (let n = first + 2; coefficients.length < TERMS; n += 2) {
    coefficients.unshift(-coefficients[0] / (n * (n - 1)));
  }
  return coefficients.map((value, k) => [constant(value), k > 0 ? add : [], get(square), multiply]);
}
