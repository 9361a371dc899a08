import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import type { Index } from "../array/indexing.ts"
import type { NdArray } from "../array/NdArray.ts"
import type { NetcdfError } from "./errors.ts"
import { findMarked } from "./markers.ts"
import { type Cell, meantType, spanOf, viewAs } from "./scaling.ts"
import type { Variable } from "./schema.ts"
import { piecesOf, rangesOf } from "./slabs.ts"
import { isOutside, type RangeUnits, type ValidRange, validRangeOf } from "./validRange.ts"

// Where the header leaves the units of a valid range in doubt, all values of the variable decide, so that every part of
// it reads alike.

/** Among the values that are no markers: how many there are, and how many each reading of the range would mask. */
interface Tally extends Record<RangeUnits, number> {
  all: number
  /** Those that only one of the readings masks, where that could change the presumed units. */
  disputed: number
}

/** Nobody means a range that masks more than this share of the values, if another reading keeps most of them. */
const NEARLY_ALL = 0.9

const emptyTally = (): Tally => ({ all: 0, stored: 0, unpacked: 0, disputed: 0 })

const addTo = (tally: Tally, stored: NdArray, variable: Variable, range: ValidRange): Tally => {
  const cells = viewAs(stored, meantType(variable)).data as ArrayLike<Cell>
  const marked = findMarked(cells, variable, variable.storage.noFill)
  for (let at = 0; at < cells.length; at++) {
    if (marked?.[at] || Number.isNaN(cells[at])) continue
    const asStored = isOutside(cells[at], range.stored)
    const asUnpacked = isOutside(cells[at], range.unpacked)
    tally.all++
    if (asStored) tally.stored++
    if (asUnpacked) tally.unpacked++
    if (asStored !== asUnpacked && (asStored || range.presumed === "unpacked")) tally.disputed++
  }
  return tally
}

const decide = (tally: Tally, variable: Variable, range: ValidRange): RangeUnits => {
  const beats = (winner: RangeUnits, loser: RangeUnits): boolean =>
    tally[loser] > NEARLY_ALL * tally.all && tally[winner] <= tally.all / 2
  if (tally.disputed === 0) return range.presumed
  if (range.presumed === "stored") {
    // The header follows CF, and the variable may hold nothing but flags. So the values can only raise the question.
    if (!beats("unpacked", "stored")) return "stored"
  } else if (beats("unpacked", "stored")) return "unpacked"
  else if (beats("stored", "unpacked")) return "stored"
  const [least, most] = spanOf(meantType(variable))
  const converted = range.unpacked.map((limit) => Math.min(most, Math.max(least, Number(limit))))
  return refuse(
    `Its ${range.label} may be in stored or in unpacked units, which would mask ${tally.stored} or ${tally.unpacked} ` +
      `of its ${tally.all} values. With replaceAtt of copyFile, remove the range (null) or give it in stored units: ` +
      `if it is in unpacked units now, that is ${converted.join(" to ")}. { raw: true } gives the stored values.`
  )
}

/** Whether it takes `findRangeUnits` to tell which of these stored values are valid. Throws. */
export const isDisputed = (stored: NdArray, variable: Variable): boolean => {
  const range = validRangeOf(variable)
  return range?.isInDoubt === true && addTo(emptyTally(), stored, variable, range).disputed > 0
}

/** The units of a variable's valid range. If they are in doubt it reads all values, in pieces, and may fail. */
export const findRangeUnits: (
  variable: Variable,
  readStored: (select: ReadonlyArray<Index>) => Effect.Effect<NdArray, NetcdfError>,
  about: string
) => Effect.Effect<RangeUnits | undefined, NetcdfError> = Effect.fnUntraced(function*(variable, readStored, about) {
  const range = yield* checkedContent(() => validRangeOf(variable), about)
  if (!range?.isInDoubt) return range?.presumed
  const tally = emptyTally()
  for (const slab of piecesOf(variable.shape, variable.storage.chunks)) {
    addTo(tally, yield* readStored(rangesOf(slab)), variable, range)
  }
  return yield* checkedContent(() => decide(tally, variable, range), about)
})
