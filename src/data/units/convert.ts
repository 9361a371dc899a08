import { refuse } from "../../core/errors/errors.ts"
import { BASES } from "./definitions.ts"
import { normalised, parseUnit, type Unit } from "./parse.ts"
import { minus, numberOf, over } from "./Ratio.ts"

/** A value `x` converts to `scale * x + offset`. */
export interface Converter {
  readonly scale: number
  readonly offset: number
}

const dimensionsOf = ({ powers }: Unit): string =>
  BASES.flatMap((base, index) => powers[index] === 0 ? [] : [powers[index] === 1 ? base : base + powers[index]])
    .join(" ") || "1"

/** Words that are often written for something else than they mean. */
const falseFriends: Readonly<Record<string, string>> = {
  Sv: 'the sievert; for ocean transport write "sverdrup"',
  C: 'the coulomb; for a temperature write "degC"',
  F: 'the farad; for a temperature write "degF"',
  a: 'the are; for a year write "yr"',
  ms: 'the millisecond; for a speed write "m s-1"',
  gal: 'an acceleration; for a volume write "gallon"'
}

const hintFor = (texts: string, from: Unit, to: Unit): string => {
  const word = texts.split(/[^A-Za-z_°]+/).find((word) => Object.hasOwn(falseFriends, word))
  if (word !== undefined) return ` "${word}" is ${falseFriends[word]}.`
  const gap = dimensionsOf({ ...from, powers: from.powers.map((power, index) => power - to.powers[index]!) })
  if (gap === "kg m-3" || gap === "kg-1 m3") return " They differ by a density: 1 kg m-2 of water is 1 mm."
  return gap === "m2" || gap === "m-2" ? " They differ by an area." : ""
}

/**
 * How to convert between two units in UDUNITS spelling. Throws `InvalidInput` if one is unknown or they measure
 * different things. The same text on both sides needs no conversion, and is not looked up.
 */
export const converterOf = (from: string, to: string): Converter => {
  if (normalised(from) === normalised(to)) return { scale: 1, offset: 0 }
  const [source, target] = [parseUnit(from), parseUnit(to)]
  const [has, wants] = [dimensionsOf(source), dimensionsOf(target)]
  const cannot = `Cannot convert "${from}" to "${to}"`
  if (has !== wants) {
    refuse(`${cannot}: in base units they are ${has} and ${wants}.${hintFor(`${from} ${to}`, source, target)}`)
  }
  const scale = numberOf(over(source.scale, target.scale))
  const offset = numberOf(over(minus(source.offset, target.offset), target.scale))
  return scale !== 0 && Number.isFinite(scale) && Number.isFinite(offset)
    ? { scale, offset }
    : refuse(`${cannot}: the factor is beyond the range of a double.`)
}
