// A vector in brackets, as in "(0.5 2.5 3.5)", gives a column for each of its numbers.

/** From a bracket that opens a cell, for as long as only numbers and brackets follow. */
const BRACKETED = /(?<!\S)[([](?:[-+\d.,e\s()[\]]|nan|inf)*/gi
/** One number alone in brackets is a remark, or a unit. */
const TWO_NUMBERS = /^[([\s]+[^\s()[\]]+\s+[^\s()[\]][^()[\]]*[)\]]/
/** A comma that no blank follows may be a decimal comma, and stays. */
const VECTOR_MARKS = /[()[\]]|,(?=\s)/g

/** The row with blanks in place of its vectors' brackets and commas. */
export const openVectors = (row: string): string => {
  if (!row.includes("(") && !row.includes("[")) return row
  return row.replace(BRACKETED, (found) => TWO_NUMBERS.test(found) ? found.replace(VECTOR_MARKS, " ") : found)
}

/** Splits at the blanks outside brackets. */
const splitGroups = (text: string): Array<string> => {
  const groups: Array<string> = []
  let depth = 0
  for (const word of text.trim().split(/\s+/)) {
    groups.push(depth > 0 ? `${groups.pop()} ${word}` : word)
    depth += word.replace(/[^([]/g, "").length - word.replace(/[^)\]]/g, "").length
  }
  return groups
}

const listWords = (text: string): Array<string> => text.replace(VECTOR_MARKS, " ").trim().split(/\s+/)

/**
 * The names for a row with vectors. A name above a vector gives `name[0]`, `name[1]` and so on, unless it lists the
 * components in brackets itself. `undefined` if the header does not match the row's vectors.
 */
export const nameComponents = (header: string, row: string): Array<string> | undefined => {
  if (openVectors(row) === row) return undefined
  const names = splitGroups(header)
  const sizes = splitGroups(row).map((group) => listWords(group).length)
  if (names.length !== sizes.length) return undefined
  return names.flatMap((name, at) => {
    if (sizes[at] === 1) return [name]
    if (/^[([]/.test(name) && listWords(name).length === sizes[at]) return listWords(name)
    const stem = name.replace(/(?<=.)\(.* .*\)$/, "")
    return Array.from({ length: sizes[at] }, (_, component) => `${stem}[${component}]`)
  })
}
