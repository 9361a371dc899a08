import { refuse } from "../../core/errors/errors.ts"
import { type CfDatum, plainOf } from "./attributes.ts"
import { Comparison, type Condition, holds, isList, plainOrder } from "./comparisons.ts"
import { isDate, matchesOf } from "./conditions.ts"
import { identityOf, type Part } from "./Part.ts"
import { isConvertible, timeUnitsOf } from "./units.ts"

/** Conditions on attributes, `ncvar`, `Units` and coordinates of one value. Text is a pattern for the whole value. */
export type Criteria = Readonly<
  Record<string, Condition | RegExp | ReadonlyArray<string | number | RegExp | Comparison>>
>

const fitsPattern = (text: string, pattern: string): boolean => {
  try {
    return text === pattern || new RegExp(`^(?:${pattern})$`, "s").test(text)
  } catch {
    // Text such as "m s**-1" is no pattern, and can only be equal.
    return false
  }
}

const passes = (value: CfDatum, condition: unknown): boolean => {
  const text = typeof value === "string" ? value.replaceAll("\0", "").trim() : undefined
  if (condition instanceof RegExp) return text !== undefined && text.search(condition) >= 0
  if (typeof condition === "string") return text !== undefined && fitsPattern(text, condition)
  const side = (operand: unknown): number =>
    (typeof operand === "string") === (text !== undefined)
      ? plainOrder(text ?? value as number, operand as number)
      : NaN
  if (!(condition instanceof Comparison)) return side(condition) === 0
  return holds(condition.operator, side(condition.operands[0]), side(condition.operands[1]))
}

const coordinatePasses = (part: Part, condition: unknown): boolean => {
  const value = plainOf(part.data as never) as CfDatum
  const isOnDates = (condition instanceof Comparison ? condition.operands : [condition]).some(isDate)
  if (typeof value === "string" || condition instanceof RegExp) return passes(value, condition)
  if (isOnDates && timeUnitsOf(part.attributes) === undefined) return false
  return matchesOf(part, condition as Condition).some(([, matches]) => matches.size > 0)
}

/** `scalars` are the coordinates that have one value. Throws `InvalidInput` for an ambiguous abbreviation. */
export const meets = (part: Part, scalars: ReadonlyArray<Part>, criteria: Criteria, exact = false): boolean => {
  const tests = new Map<string, (condition: unknown) => boolean>()
  for (const scalar of scalars) tests.set(identityOf(scalar), (condition) => coordinatePasses(scalar, condition))
  for (const [name, value] of Object.entries({ ...part.attributes, ...part.ncvar && { ncvar: part.ncvar } })) {
    tests.set(name, (condition) => [plainOf(value)].flat().every((entry) => passes(entry, condition)))
  }
  const testOf = (key: string): ((condition: unknown) => boolean) | undefined => {
    if (key === "Units") return (condition) => typeof condition === "string" && isConvertible(part, condition)
    const spellings = [key, key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)]
    const whole = spellings.find((name) => tests.has(name))
    if (whole !== undefined || exact) return tests.get(whole ?? key)
    const names = [...tests.keys()].filter((name) => spellings.some((start) => name.startsWith(start)))
    if (names.length > 1) refuse(`"${key}" could mean ${names.join(" or ")}. Give more of the name.`)
    return tests.get(names[0])
  }
  return Object.entries(criteria).every(([key, condition]) => {
    const test = testOf(key)
    return test !== undefined && (isList(condition) ? Array.from<unknown>(condition) : [condition]).some(test)
  })
}
