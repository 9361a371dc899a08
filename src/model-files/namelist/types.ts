import type { TextEncoding } from "../../text/encoding.ts"
import type { DecimalMark } from "../../text/parseNumber.ts"

/** A Fortran complex number. */
export interface NamelistComplex {
  readonly re: number
  readonly im: number
}

/** One value. `null` is an element that the file leaves unset, and a bigint an integer past 2^53. */
export type NamelistScalar = number | bigint | boolean | string | NamelistComplex | null

/** The variables of a group, or the components of a derived type, by lower-case name. */
export interface NamelistGroup {
  readonly [name: string]: NamelistValue
}

/** What a variable holds. `m(i, j)` is `m[i - 1][j - 1]`. */
export type NamelistValue = NamelistScalar | NamelistGroup | ReadonlyArray<NamelistValue>

/** Groups by lower-case name. Those of a repeated name are `"name(1)"`, `"name(2)"` and so on. */
export type Namelist = Readonly<Record<string, NamelistGroup>>

/** A new value, or a new list with one level of nesting for each dimension. */
export type NamelistChange = NamelistScalar | Float64Array | ReadonlyArray<NamelistChange>

/** What a namelist file cannot say about itself. */
export interface NamelistOptions {
  /** Detected by default. */
  readonly encoding?: TextEncoding | undefined
  /** `","` for a program that reads with `decimal="comma"`. Semicolons then separate values. */
  readonly decimal?: DecimalMark | undefined
  /** Take a comment after a comma, and a comma that starts a line, as the standard does. gfortran 12 does not. */
  readonly standardLists?: boolean | undefined
  /** The declared lower bound of arrays that do not start at 1, by name without the group: `{ depth: 0 }`. */
  readonly startIndex?: Readonly<Record<string, number>> | undefined
  /** The declared extents of arrays that the file gives as flat lists, by name without the group: `{ m: [2, 3] }`. */
  readonly shape?: Readonly<Record<string, ReadonlyArray<number>>> | undefined
  /**
   * Whether `p(1) = 1, 2` gives the fields of one record (`true`) or runs on into `p(2)` (`false`), by name without
   * the group: `{ p: true }`. It is needed only where all the fields are of one kind.
   */
  readonly records?: Readonly<Record<string, boolean>> | undefined
}

/** Options for changing a namelist. */
export interface NamelistPatchOptions extends NamelistOptions {
  /** Add a variable or a group that the file lacks. By default that is `UnknownName`. */
  readonly add?: boolean | undefined
  /** Round a fraction that is given for an integer, as Fortran's `nint` does. */
  readonly round?: boolean | undefined
  /** Variables that are reals, although the file gives them whole numbers. */
  readonly reals?: ReadonlyArray<string> | undefined
}
