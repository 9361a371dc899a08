import { refuse } from "./errors.ts"

/** Throws `InvalidInput` unless the option is a whole number in the range. */
export const wholeNumber = (option: string, value: number, least: number, most: number): number =>
  Number.isInteger(value) && value >= least && value <= most
    ? value
    : refuse(`${option} must be a whole number from ${least} to ${most}, but is ${value}.`)
