import type { NumberOptions } from "../outputs/content.ts"

/** Options of PEST instructions. */
export interface InstructionOptions extends NumberOptions {
  /** Characters that count as blanks for every instruction, in runs of any length. */
  readonly separators?: string | undefined
  /** Lets `[name]5:12` read a part of a longer number, as PEST does. */
  readonly allowCutNumbers?: boolean | undefined
}

/** One way to understand instructions. PEST++ itself differs from its manual, and files are written for both. */
export interface Dialect extends InstructionOptions {
  /** As the program: columns count bytes, and a marker within a word does not end it if it also comes later. */
  readonly isPestpp: boolean
  /** What stands between the words that are read. */
  readonly blanks: string
  /** What stands between words for `w`. */
  readonly blanksOfW: string
}

export const SPACES = " \t"
const NO_BREAK_SPACE = "\u00a0"

/** What PEST++ does: a comma ends a number, but `w` does not stop at it. */
export const makePestppDialect = (options: InstructionOptions): Dialect => {
  const separators = options.separators ?? (options.decimal === "," ? ";" : undefined)
  return { ...options, isPestpp: true, blanks: SPACES + (separators ?? ","), blanksOfW: SPACES + (separators ?? "") }
}

/** What the manual of PEST++ says, and the same for the semicolons of spreadsheets. */
export const makeManualDialect = (options: InstructionOptions): Dialect => {
  const blanks = SPACES + NO_BREAK_SPACE + (options.separators ?? (options.decimal === "," ? ";" : ",;"))
  return { ...options, isPestpp: false, blanks, blanksOfW: blanks }
}
