/** Every distinct order of these numbers. */
export function permutations(numbers: readonly number[]): number[][] {
  if (numbers.length === 0) return [[]];
  return [...new Set(numbers)].flatMap((first) => {
    const others = numbers.toSpliced(numbers.indexOf(first), 1);
    return permutations(others).map((rest) => [first, ...rest]);
  });
}
