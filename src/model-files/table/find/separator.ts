import { splitCells } from "../cells.ts"
import type { ColumnOptions } from "../options.ts"
import { openVectors } from "../vectors.ts"

const JUDGED_LINES = 40
const ANY_SEPARATOR = /[\s,;|]+/
const NUMBER = /^[+-]?\.?\d[-+\d.,e]*(?<!,)$/i
const SPACED_NUMBERS = /(?:^|\s)[+-]?[\d.]+ +[+-]?[\d.]+(?:\s|$)/
const SPACED_DECIMAL_COMMAS = /^\s*(?:[+-]?\d+,\d+ +)+[+-]?\d+,\d+\s*$/

/** The items that lie well below any titles. */
export const takeLater = <A>(items: ReadonlyArray<A>): ReadonlyArray<A> =>
  items.slice(items.length >> 1).slice(-JUDGED_LINES)

/** A number after a vector keeps the position that the tabs give it, so only vectors at the end count. */
const endsInVectors = (line: string): boolean => {
  const areVectors = line.trim().split("\t").map((cell) => openVectors(cell) !== cell)
  return areVectors.includes(true) && !areVectors.slice(areVectors.indexOf(true)).includes(false)
}

/** The separator that most of the lines have. */
const findCommon = (judged: ReadonlyArray<string>, { decimal, thousands }: ColumnOptions): string => {
  const lines = judged.map((line) => line.replace(/ [#!] .*/, ""))
  const mostly = (holds: (line: string) => boolean): boolean => 2 * lines.filter(holds).length >= lines.length
  const most = (pattern: RegExp): boolean => mostly((line) => pattern.test(line))

  if (most(/;/)) return ";"
  if (most(/\|/)) return "|"
  const hasSpacedCells = (thousands !== " " && most(SPACED_NUMBERS)) || mostly(endsInVectors)
  if (most(/\t/) && !most(/,\t/) && !hasSpacedCells) return "\t"
  if (most(/_,|,_/)) return ","
  const hasCommas = mostly((line) => openVectors(line).includes(","))
  return hasCommas && decimal !== "," && !most(SPACED_DECIMAL_COMMAS) ? "," : " "
}

const countNumbers = (cells: ReadonlyArray<string>): number => cells.filter((cell) => NUMBER.test(cell)).length

const isMostlyNumbers = (line: string): boolean => {
  const cells = line.trim().split(ANY_SEPARATOR)
  return 2 * countNumbers(cells) >= cells.length
}

/** Guesses the separator from lines that are neither blank nor comments. */
export const guessSeparator = (texts: ReadonlyArray<string>, options: ColumnOptions): string => {
  // What is quoted separates nothing. "_" stands for a quoted number, which only a comma would call for.
  const lines = texts.join("\n")
    .replace(/(?<![^\s,;|])"[^"]*"/g, (quoted) => /^"[\d.,]+"$/.test(quoted) ? "_" : "x")
    .split("\n")
  const common = findCommon(takeLater(lines), options)
  if (takeLater(lines).every(isMostlyNumbers)) return common

  // In a log most lines are prose, so the lines of numbers get a say of their own.
  const numeric = lines.filter(isMostlyNumbers)
  const amongNumbers = findCommon(numeric, options)
  if (amongNumbers === common || numeric.length === 0) return common
  const countAll = (separator: string): number =>
    (separator === " " ? numeric : lines).reduce(
      (sum, line) => sum + countNumbers(splitCells(line, separator) ?? []),
      0
    )
  return countAll(amongNumbers) > countAll(common) ? amongNumbers : common
}
