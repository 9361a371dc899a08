import type { Attributes } from "../dataset/Dataset.ts"
import { textIn } from "./attributes.ts"

// The syntax of the attributes by which CF variables name each other.

/** One step of a `cell_methods` attribute. */
export interface CellMethod {
  /** The dimensions or standard names that it applies to. */
  readonly names: ReadonlyArray<string>
  readonly method: string
  readonly where?: string
  readonly within?: string
  readonly over?: string
  /** Such as `"1.0 month"`. */
  readonly intervals: ReadonlyArray<string>
  readonly comment?: string
}

/** Words; one that ends in a colon is a key. */
export const wordsIn = (attributes: Attributes, name: string): Array<string> =>
  textIn(attributes, name)?.match(/[^\s:,]+:?/g) ?? []

/** The pairs of "a: hyam b: hybm". */
export const termsIn = (attributes: Attributes, name: string): Array<[term: string, variable: string]> =>
  wordsIn(attributes, name).flatMap((word, at, words) =>
    word.endsWith(":") && words[at + 1]?.endsWith(":") === false ? [[word.slice(0, -1), words[at + 1]]] : []
  )

/** The grid mappings of "crs" or of "osgb: x y wgs84: lat lon", each with the coordinates that it names. */
export const mappingsIn = (attributes: Attributes): Map<string, Array<string>> => {
  const mappings = new Map<string, Array<string>>()
  let coordinates: Array<string> | undefined
  for (const word of wordsIn(attributes, "grid_mapping")) {
    if (word.endsWith(":")) mappings.set(word.slice(0, -1), coordinates = [])
    else if (coordinates === undefined) mappings.set(word, [])
    else coordinates.push(word)
  }
  return mappings
}

const remarksOf = (text: string): Pick<CellMethod, "intervals" | "comment"> => {
  const at = text.indexOf("comment:")
  const [lead, ...intervals] = (at < 0 ? text : text.slice(0, at)).split("interval:").map((piece) => piece.trim())
  const comment = `${lead} ${at < 0 ? "" : text.slice(at + "comment:".length).trim()}`.trim()
  return comment === "" ? { intervals } : { intervals, comment }
}

/** Words that fit nowhere are left out; the attribute keeps them. */
export const cellMethodsIn = (attributes: Attributes): Array<CellMethod> => {
  const words = textIn(attributes, "cell_methods")?.match(/\([^)]*\)?|[^\s:()]+:?/g) ?? []
  const methods: Array<CellMethod> = []
  let names: Array<string> = []
  for (let at = 0; at < words.length; at++) {
    const [word, last] = [words[at], methods.length - 1]
    if (word.startsWith("(")) {
      if (last >= 0) methods[last] = { ...methods[last], ...remarksOf(word.replace(/^\(|\)$/g, "")) }
    } else if (word.endsWith(":")) names.push(word.slice(0, -1))
    else if (names.length > 0) {
      methods.push({ names, method: word, intervals: [] })
      names = []
    } else if (last >= 0 && ["where", "within", "over"].includes(word) && at + 1 < words.length) {
      methods[last] = { ...methods[last], [word]: words[++at] }
    }
  }
  return methods
}
