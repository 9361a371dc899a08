/** The shortest decimal that rounds to this float32. */
export const shortest = (value: number): number => {
  for (let digits = 6; digits < 10; digits++) {
    const decimal = Number(value.toPrecision(digits))
    if (Math.fround(decimal) === value) return decimal
  }
  return value
}
