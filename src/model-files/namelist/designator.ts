/** An index, or a section whose ends may be left open. */
export type Subscript = number | { readonly from?: number; readonly to?: number; readonly step: number }

/** One of the pieces of `a(2)%b(1:3)`. */
export interface Part {
  readonly name: string
  readonly subscripts: ReadonlyArray<Subscript>
  /** It has a second pair of brackets, as `s(2)(1:3)` has. */
  readonly substring: boolean
}

const MAX_PARTS = 32
export const MAX_RANK = 15
const PART = /^([a-z][\w$]*)(?:\(([^()]+)\)(\(\d*:\d*\))?)?$/
const INDEX = /^[+-]?\d{1,15}$/

const subscriptOf = (text: string): Subscript | undefined => {
  if (INDEX.test(text)) return Number(text)
  const pieces = text.split(":")
  if (pieces.length < 2 || pieces.length > 3 || pieces.some((piece) => piece !== "" && !INDEX.test(piece))) {
    return undefined
  }
  const [from, to, step = "1"] = pieces
  if (Number(step) === 0) return undefined
  return {
    step: Number(step),
    ...(from === "" ? {} : { from: Number(from) }),
    ...(to === "" ? {} : { to: Number(to) })
  }
}

/** The parts of what stands left of `=`; `undefined` if it is malformed or past the limits. */
export const parseDesignator = (text: string): Array<Part> | undefined => {
  if (/\w\s+\w/.test(text)) return undefined
  const pieces = text.replace(/\s+/g, "").toLowerCase().split("%")
  if (pieces.length > MAX_PARTS) return undefined
  const parts: Array<Part> = []
  for (const piece of pieces) {
    const found = PART.exec(piece)
    if (found === null) return undefined
    const subscripts = found[2]?.split(",").map(subscriptOf) ?? []
    if (subscripts.length > MAX_RANK || !subscripts.every((subscript) => subscript !== undefined)) return undefined
    parts.push({ name: found[1], subscripts, substring: found[3] !== undefined })
  }
  return parts
}

/** The paths from the variable down to the component: `a`, `a%b`. */
export const listPrefixes = (parts: ReadonlyArray<Part>): Array<string> =>
  parts.map((_, at) => pathOf(parts.slice(0, at + 1)))

export const isIndex = (subscript: Subscript): subscript is number => typeof subscript === "number"

/** The name without its indices, such as `a%b`. */
export const pathOf = (parts: ReadonlyArray<Part>): string =>
  parts.length === 1 ? parts[0].name : parts.map((part) => part.name).join("%")
