import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, unreadable } from "../../core/errors/errors.ts"
import { checkShape, type DType, MOST_DIMENSIONS } from "../array/dtype.ts"
import { damaged, type Steps, viewOf } from "./steps.ts"

/** Content that is read from its start to its end. */
export interface SequentialBytes {
  readonly size: number
  readonly fill: (target: Uint8Array) => Steps<void>
}

export interface Header {
  readonly dtype: DType
  readonly unit: string | undefined
  readonly shape: ReadonlyArray<number>
  readonly itemBytes: number
  readonly isBigEndian: boolean
  readonly isFortranOrder: boolean
  readonly isLongDouble: boolean
  readonly dataBytes: number
}

const MAGIC = "\x93NUMPY"
const MOST_HEADER_BYTES = 2 ** 20
const ALIGNMENT = 64

export const TIME_UNIT = /^\d{0,9}(?:[YMWDhms]|[munpfa]s)$/

/** numpy's codes for the types of fixed size. */
export const typeCodes = {
  bool: "b1",
  int8: "i1",
  uint8: "u1",
  int16: "i2",
  uint16: "u2",
  int32: "i4",
  uint32: "u4",
  int64: "i8",
  uint64: "u8",
  float16: "f2",
  float32: "f4",
  float64: "f8",
  complex64: "c8",
  complex128: "c16",
  datetime64: "M8",
  timedelta64: "m8"
} as const

const longDoubles = new Map<string, DType>([
  ["f12", "float64"],
  ["f16", "float64"],
  ["c24", "complex128"],
  ["c32", "complex128"]
])
const dtypes = new Map(Object.entries(typeCodes).map(([dtype, code]) => [code as string, dtype as DType]))

const typeOf = (descr: string): Omit<Header, "shape" | "isFortranOrder" | "dataBytes"> => {
  const [, order, kind, digits, unit] = /^([<>|=]?)([A-Za-z])(\d{0,9})(?:\[(\w+)\])?$/.exec(descr) ?? []
  if (kind === "O") {
    unreadable("It holds pickled Python objects (dtype object), which are never read. Save it as numbers or text.")
  }
  if (kind === "V") unreadable("It has the dtype void, which is not supported. Save it as uint8.", descr)
  const code = kind + digits
  const dtype = kind === "U" ? "string" : kind === "S" ? "bytes" : dtypes.get(code) ?? longDoubles.get(code)
  if (dtype === undefined || digits === "" || unit !== undefined && !(/m/i.test(kind) && TIME_UNIT.test(unit))) {
    return unreadable("Its dtype is unknown.", descr)
  }
  const itemBytes = Number(digits) * (kind === "U" ? 4 : 1)
  return { dtype, unit, itemBytes, isBigEndian: order === ">", isLongDouble: longDoubles.has(code) }
}

/** The values of the Python dict, as text without white space. Python 2 wrote `u'…'` and `3L`. */
const fieldsOf = (header: string): { descr: string; order: string; lengths: Array<string> } => {
  const text = header.replace(/\s+/g, "").replaceAll('"', "'")
  if (text.includes("'descr':[")) {
    unreadable(
      text.includes(",'|O")
        ? "It is a structured array with pickled Python objects, which are never read. Save each field as an array."
        : "It is a structured array, which is not supported. Save each field as an array."
    )
  }
  const items = [...text.slice(1, -1).matchAll(/u?'(\w+)':(?:u?'([^']*)'|(True|False)|\(([\dL,]*)\))(?:,|$)/gy)]
  const field = (key: string, group: number): string | undefined => items.find((item) => item[1] === key)?.[group]
  const [descr, order, shape] = [field("descr", 2), field("fortran_order", 3), field("shape", 4)]
  const lengths = shape ? shape.replace(/,$/, "").split(",", MOST_DIMENSIONS + 1) : []
  if (
    !descr || !order || shape === undefined || !lengths.every((length) => /^\d+L?$/.test(length)) ||
    items.length !== 3 || `{${items.map(([item]) => item).join("")}}` !== text
  ) return unreadable("Its header is no dict of descr, fortran_order and shape. Make the file again.", header.trim())
  return { descr, order, lengths }
}

/** Leaves the source at the first element, and checks that it holds exactly what the header claims. */
export function* readHeader(source: SequentialBytes): Steps<Header> {
  let used = 0
  function* take(length: number): Steps<Uint8Array> {
    if ((used += length) > source.size) damaged("it ends inside the header")
    const bytes = new Uint8Array(length)
    yield* source.fill(bytes)
    return bytes
  }
  const start = yield* take(Math.min(source.size, 8))
  const magic = String.fromCharCode(...start)
  if (magic.startsWith("PK")) unreadable("It is a zip archive. Read an npz file with loadz or parseNpz.")
  if (magic.startsWith("\x80")) unreadable("It holds pickled Python objects, which are never read.")
  if (!MAGIC.startsWith(magic.slice(0, MAGIC.length))) unreadable("It is not in the npy format.")
  const [major, minor] = start.subarray(MAGIC.length)
  const field = viewOf(yield* take(major === 1 ? 2 : 4))
  if (major < 1 || major > 3 || minor !== 0) unreadable(`It has npy version ${major}.${minor}; 1.0 to 3.0 are read.`)
  const length = major === 1 ? field.getUint16(0, true) : field.getUint32(0, true)
  if (length > MOST_HEADER_BYTES) unreadable(`Its header claims ${length} bytes; the limit is ${MOST_HEADER_BYTES}.`)
  const { descr, lengths, order } = fieldsOf(new TextDecoder().decode(yield* take(length)))
  const type = typeOf(descr)
  const shape = lengths.map((length) => parseInt(length))
  const dataBytes = shape.reduce((bytes, length) => bytes * length, type.itemBytes)
  const held = source.size - used
  if (!(dataBytes <= held)) damaged(`the shape [${shape}] needs ${dataBytes} bytes, and there are ${held}`)
  if (dataBytes < held) {
    unreadable(`${held - dataBytes} bytes follow the array: it is damaged, or several arrays were saved to one file.`)
  }
  const checked = attempt(() => checkShape(shape), InvalidInput)
  if (checked._tag === "Left") unreadable(checked.left.message)
  return { ...type, shape, isFortranOrder: order === "True", dataBytes }
}

/** Version 1.0, which holds any header without field names. */
export const formatHeader = (descr: string, shape: ReadonlyArray<number>): Uint8Array => {
  const tuple = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`
  const dict = `{'descr': '${descr}', 'fortran_order': False, 'shape': ${tuple}, }`
  const length = Math.ceil((dict.length + 11) / ALIGNMENT) * ALIGNMENT - 10
  const text = `${MAGIC}${String.fromCharCode(1, 0, length & 0xff, length >> 8)}${dict.padEnd(length - 1)}\n`
  return Uint8Array.from(text, (character) => character.charCodeAt(0))
}
