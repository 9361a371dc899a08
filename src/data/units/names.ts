import { nearestName } from "../../core/errors/nearestName.ts"
import { BASES, definitions, prefixes } from "./definitions.ts"

const words = (text: string): ReadonlyArray<string> => text === "" ? [] : text.split(" ")

const pluralOf = (word: string): string =>
  /(s|x|z|ch)$/.test(word) ? `${word}es` : /[^aeiou]y$/.test(word) ? `${word.slice(0, -1)}ies` : `${word}s`

const formsOf = (name: string): ReadonlyArray<string> => {
  const [head = "", tail = ""] = name.split("~")
  return [head + tail, pluralOf(head) + tail]
}

const bySymbol = new Map<string, string>([
  ...BASES.map((base) => [base, base] as const),
  ...definitions.flatMap(([symbols, , meaning]) => words(symbols).map((symbol) => [symbol, meaning] as const))
])
const spelled = definitions.flatMap(([, names, meaning]) =>
  words(names).flatMap(formsOf).map((name) => [name, meaning] as const)
)
const byName = new Map(spelled.map(([name, meaning]) => [name.toLowerCase(), meaning]))

const plainMeaningOf = (word: string): string | undefined => bySymbol.get(word) ?? byName.get(word.toLowerCase())

/** The definition of a word, and the power of ten of its prefix. A whole word wins: `ft` is no femtotonne. */
export const lookUp = (word: string): { readonly meaning: string; readonly exponent: number } | undefined => {
  const plain = plainMeaningOf(word)
  if (plain !== undefined) return { meaning: plain, exponent: 0 }
  for (const [symbols, names, exponent] of prefixes) {
    const found = [
      ...words(names).filter((name) => word.toLowerCase().startsWith(name)),
      ...words(symbols).filter((symbol) => word.startsWith(symbol))
    ]
    for (const prefix of found) {
      const meaning = plainMeaningOf(word.slice(prefix.length))
      if (meaning !== undefined) return { meaning, exponent }
    }
  }
  return undefined
}

/** Every word that is a unit without a prefix. */
export const unitWords: ReadonlyArray<string> = [...bySymbol.keys(), ...spelled.map(([name]) => name)]

const commonWithPrefix = words("km cm mm hPa kPa mbar millibar millimeter centimeter kilometer kilogram mg kJ MJ kW")

export const nearestUnit = (word: string): string | undefined => nearestName(word, [...commonWithPrefix, ...unitWords])
