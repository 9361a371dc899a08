import { refuse } from "../../core/errors/errors.ts"
import { BASES } from "./definitions.ts"
import { lookUp, nearestUnit } from "./names.ts"
import { digitsOf, ONE, plus, powerOfTen, raised, type Ratio, ratioOf, times, ZERO } from "./Ratio.ts"

/** A value `x` in this unit is `scale * x + offset` in the base units, raised to `powers`. */
export interface Unit {
  readonly scale: Ratio
  readonly offset: Ratio
  readonly powers: ReadonlyArray<number>
}

const MAX_LENGTH = 256
const MAX_DIGITS = 4000

const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y
// Digits belong to a word only inside it, as in H2O: "m2s" is two factors.
const WORD = /[%‰'"′″]|(?:[A-Za-z_]*(?:H2O|h2o)|[\p{L}_°℃℉]+)/uy
const EXPONENT = /(?: ?(?:\^|\*\*) ?)?[+-]?\d+| ?(?:\^|\*\*) ?\([+-]?\d+\)/y
const SHIFT = / ?@ ?| (?:after|from|since|ref) /iy
const DIVIDE = / ?\/ ?| per /iy
const MULTIPLY = / ?[*·⋅×] ?|\.(?!\d) ?| \. |-(?=[\p{L}(])| (?!\))|(?=[\p{L}(%‰°℃℉])/uy
const IS_NUMBER = /^[\d.+\-^*/][\deE.+\-^*/]*$/
// From left to right, "mm/3hr" is a third of a millimetre hour, which nobody means.
const RUN_ON_DIVISOR = /^(?:[\d.]+(?:e[+-]?\d+)? ?(?!e[+-]?\d|per )|(?![a-z_]*H2O)\p{L}+\^?\d+)\p{L}/iu
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"

const scalar = (scale: Ratio): Unit => ({ scale, offset: ZERO, powers: BASES.map(() => 0) })

/** A factor's offset is dropped, so degC in a product is a difference. */
const product = (left: Unit, right: Unit): Unit => ({
  scale: times(left.scale, right.scale),
  offset: ZERO,
  powers: left.powers.map((power, index) => power + right.powers[index]!)
})

const power = (unit: Unit, exponent: number): Unit =>
  exponent === 1
    ? unit
    : { scale: raised(unit.scale, exponent), offset: ZERO, powers: unit.powers.map((own) => own * exponent + 0) }

/** One spelling for space and superscripts. "degrees K" is joined, or it would be an angle times a kelvin. */
export const normalised = (text: string): string =>
  text.replace(/[\s\0]+/g, " ").trim().replaceAll("−", "-").replace(/[º˚]/g, "°")
    .replace(
      /[⁰¹²³⁴-⁹⁺⁻]+/g,
      (run) => `^${[...run].map((char) => "0123456789+-"[SUPERSCRIPTS.indexOf(char)]).join("")}`
    )
    .replace(
      /(?:deg|degrees?|°)[ .-] ?([CKFRNEWST]|celsius|kelvin|fahrenheit|rankine|north|east|west|south|true)(?![a-z_])/gi,
      (whole, kind) => kind === "s" ? whole : `degree_${kind}`
    )

/** Reads a unit in the grammar of UDUNITS. Throws `InvalidInput`. */
export const parseUnit = (original: string): Unit => {
  if (original.length > MAX_LENGTH) refuse(`A unit has at most ${MAX_LENGTH} characters, not ${original.length}.`)
  const text = normalised(original)
  let position = 0

  const fail = (reason: string): never => refuse(`Cannot read the unit "${original}": ${reason}.`)
  const expected = (what: string): never =>
    fail(`expected ${what} ${position < text.length ? `at "${text.slice(position)}"` : "at its end"}`)
  const tooLarge = (): never => fail("a number or power in it is too large")
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = position
    const found = pattern.exec(text)?.[0]
    position += found?.length ?? 0
    return found
  }

  const number = (): Ratio | undefined => {
    const found = take(NUMBER)
    if (found === undefined) return undefined
    return Math.abs(Number(found.split(/e/i)[1] ?? 0)) > MAX_DIGITS ? tooLarge() : ratioOf(found)
  }

  const named = (word: string): Unit => {
    if (BASES.some((base) => base === word)) {
      return { ...scalar(ONE), powers: BASES.map((base) => Number(base === word)) }
    }
    const { exponent, meaning } = lookUp(word) ??
      fail(`"${word}" is not known. The nearest unit is "${nearestUnit(word)}"`)
    const unit = parseUnit(meaning)
    return { ...unit, scale: times(unit.scale, powerOfTen(exponent)) }
  }

  const basic = (): Unit => {
    if (take(/\( ?/y) !== undefined) {
      const inner = shifted()
      return take(/ ?\)/y) === undefined ? expected('")"') : inner
    }
    // "m s -1" is a slip for "m s-1", not minus one metre second.
    if (/[+-]/.test(text[position] ?? "") && position > 0 && text[position - 1] !== "(") {
      return fail('a power follows its unit without a space, as in "m s-1"')
    }
    const value = number()
    if (value === undefined) return named(take(WORD) ?? expected("a unit"))
    return value[0] === 0n ? fail("it has a factor of zero") : scalar(value)
  }

  const factor = (): Unit => {
    const base = basic()
    const written = take(EXPONENT)
    if (written === undefined) return base
    if (/^\.\d/.test(text.slice(position))) fail("powers must be whole numbers")
    const exponent = Number(written.replace(/[ ^*()]/g, ""))
    return digitsOf(base.scale) * Math.abs(exponent) > MAX_DIGITS ? tooLarge() : power(base, exponent)
  }

  const shifted = (): Unit => {
    const start = position
    let unit = factor()
    while (take(SHIFT) === undefined) {
      const isNumberSoFar = IS_NUMBER.test(text.slice(start, position))
      const divides = take(DIVIDE) !== undefined
      if (!divides && take(MULTIPLY) === undefined) return unit
      const isFraction = isNumberSoFar && /\d/.test(text[position] ?? "")
      if (divides && !isFraction && RUN_ON_DIVISOR.test(text.slice(position))) {
        fail('it is not clear where the divisor ends. Use brackets, as in "mm/(3 hr)"')
      }
      const next = power(factor(), divides ? -1 : 1)
      // "0.1 degC" is a temperature in tenths, not a difference.
      unit = { ...product(unit, next), offset: isNumberSoFar ? next.offset : ZERO }
    }
    if (unit.powers.every((own, index) => own === Number(BASES[index] === "s"))) {
      fail("it counts from a date, so it converts only to other such times, in a calendar")
    }
    return { ...unit, offset: plus(unit.offset, times(unit.scale, number() ?? expected("a number"))) }
  }

  if (text === "") return scalar(ONE)
  const unit = shifted()
  return position < text.length ? expected("the end") : unit
}
