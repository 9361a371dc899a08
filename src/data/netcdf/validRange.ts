import { refuse } from "../../core/errors/errors.ts"
import { isInteger } from "../array/dtype.ts"
import { shortest } from "../array/shortest.ts"
import { asMeant, type Cell, meantType, packerOf, type Packing, spanOf, type Stated, statedIn } from "./scaling.ts"

// `valid_range`, `valid_min` and `valid_max` as limits on stored numbers. CF wants them in the stored units and type,
// but many packed files give them in the units of the unpacked values. Pure; throws.

/** The least and the greatest stored number that is valid. */
export type Limits = readonly [low: Cell, high: Cell]

/** What the numbers of a valid range stand for. */
export type RangeUnits = "stored" | "unpacked"

/** What a variable's header says about its valid range. */
export interface ValidRange extends Readonly<Record<RangeUnits, Limits>> {
  /** The attributes with their numbers, such as "valid_range (0, 10)". */
  readonly label: string
  /** The units that the attributes' type stands for. */
  readonly presumed: RangeUnits
  /** Whether the other units would fit the header as well, so that only the values can tell. */
  readonly isInDoubt: boolean
}

/** One end of a range: its number, which is infinite if the end is open, and the type of its attribute. */
interface End {
  readonly number: Cell
  readonly dtype: Stated["dtype"] | undefined
}

const endOf = (packing: Packing, { dtype, numbers }: Stated, at: number, open: number): End => {
  const number = numbers.at(at)
  if (number === undefined || Number.isNaN(number)) return { number: open, dtype: undefined }
  return { number: dtype === packing.dtype ? asMeant(packing, number) : number, dtype }
}

/** Some files give the ends in the order of a falling axis. */
const inOrder = (packing: Packing, ends: ReadonlyArray<End>, label: string): ReadonlyArray<End> => {
  const [first, second] = ends
  if (first.number <= second.number) return ends
  if (isInteger(packing.dtype) && second.dtype === packing.dtype && first.number >= 0 && second.number < 0) {
    refuse(
      `Its ${label} is either backwards or meant without sign. Swap the two, or set _Unsigned to "true", with ` +
        "replaceAtt of copyFile. { raw: true } gives the stored values."
    )
  }
  return [second, first]
}

/** A limit that was rounded in another way than the values must not cut off the value that it stands for. */
const storedLimit = (packing: Packing, { dtype, number }: End, outwards: typeof Math.min): Cell => {
  if (packing.dtype === "float32") return Math.fround(Number(number))
  return dtype === "float32" ? outwards(Number(number), shortest(Number(number))) : number
}

const packedLimits = (packing: Packing, ends: ReadonlyArray<End>, pack: (value: number) => number): Limits => {
  const round = isInteger(packing.dtype) ? Math.round : packing.dtype === "float32" ? Math.fround : Number
  const [one, other] = ends.map(({ number }) => round(pack(Number(number))))
  return [Math.min(one, other), Math.max(one, other)]
}

/** From 0 to 1: how closely the limits match what the type can hold, as a packing is made to. Open ends do not count. */
const fitOf = (limits: Limits, [least, most]: readonly [number, number]): number => {
  const low = limits[0] === -Infinity ? least : Number(limits[0])
  const high = limits[1] === Infinity ? most : Number(limits[1])
  const shared = Math.min(high, most) - Math.max(low, least)
  return Math.max(0, shared) / (Math.max(high, most) - Math.min(low, least))
}

/** `valid_range`, or else `valid_min` and `valid_max`. `undefined` if the variable has none. */
export const validRangeOf = (packing: Packing): ValidRange | undefined => {
  if (packing.dtype === "char" || packing.dtype === "string") return undefined
  const isPair = statedIn(packing, "valid_range").numbers.length === 2
  const names = isPair ? ["valid_range"] : ["valid_min", "valid_max"]
  const stated = names.map((name) => statedIn(packing, name))
  const label = stated.flatMap(({ dtype, numbers }, at) => {
    const shown = dtype === "float32" ? numbers.map(Number).map(shortest) : numbers
    return shown.length === 0 ? [] : `${names[at]} (${shown.join(", ")})`
  }).join(" and ")
  if (label === "") return undefined

  const given = [endOf(packing, stated[0], 0, -Infinity), endOf(packing, stated.at(-1)!, -1, Infinity)]
  const ends = inOrder(packing, given, label)
  const stored: Limits = [storedLimit(packing, ends[0], Math.min), storedLimit(packing, ends[1], Math.max)]
  const pack = packerOf(packing)
  if (pack === undefined) return { label, stored, unpacked: stored, presumed: "stored", isInDoubt: false }

  const range = { label, stored, unpacked: packedLimits(packing, ends, pack) }
  if (!isInteger(packing.dtype)) return { ...range, presumed: "stored", isInDoubt: true }
  const closed = ends.filter(({ dtype }) => dtype !== undefined)
  const hasFraction = closed.some(({ number }) => Number(number) % 1)
  if (hasFraction) return { ...range, presumed: "unpacked", isInDoubt: false }
  const span = spanOf(meantType(packing))
  const isStorable = closed.every(({ dtype, number }) => isInteger(dtype!) && number >= span[0] && number <= span[1])
  const [presumed, rival] = isStorable ? ["stored", "unpacked"] as const : ["unpacked", "stored"] as const
  return { ...range, presumed, isInDoubt: fitOf(range[rival], span) >= fitOf(range[presumed], span) }
}

/** Whether a value, as it is meant, is invalid. */
export const isOutside = (cell: Cell, limits: Limits): boolean => cell < limits[0] || cell > limits[1]
