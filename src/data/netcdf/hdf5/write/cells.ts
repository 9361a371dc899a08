// Values as the bytes that a dataset stores.
import { refuse } from "../../../../core/errors/errors.ts"
import { IS_LITTLE_ENDIAN, swapBytes } from "../../../array/bytes.ts"
import type { NdArray } from "../../../array/NdArray.ts"
import { fillWith } from "../pieces.ts"
import { type Datatype, decode } from "../read/datatype.ts"
import type { Reading } from "../read/Hdf5File.ts"
import type { Workshop } from "./Workshop.ts"

const SPACE = 32

/** Plain HDF5 files may have strings of one length. */
const padTexts = (texts: ReadonlyArray<string>, name: string, { size, text: ending }: Datatype): Uint8Array => {
  const bytes = new Uint8Array(texts.length * size).fill(ending === "spaces" ? SPACE : 0)
  const encoder = new TextEncoder()
  texts.forEach((text, at) => {
    const { read } = encoder.encodeInto(text, bytes.subarray(at * size, (at + 1) * size))
    if (read < text.length) refuse(`The strings of ${name} hold ${size} bytes, too few for ${JSON.stringify(text)}.`)
  })
  return bytes
}

/** The result may be the values' own memory. */
export function* encodeCells(
  { strings }: Workshop,
  name: string,
  type: Datatype,
  { data, dtype }: NdArray
): Reading<ArrayBufferView> {
  if (dtype !== type.dtype) refuse(`${name} does not hold ${dtype}.`)
  if (!ArrayBuffer.isView(data)) return type.text === "heap" ? yield* strings.store(data) : padTexts(data, name, type)
  if (type.bigEndian !== IS_LITTLE_ENDIAN) return data
  const swapped = new Uint8Array(data.byteLength)
  swapBytes(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), type.size, swapped)
  return swapped
}

/** `size` bytes of cells that are all like the stored `cell`, or else zero. */
export function* repeatCell(
  { file, strings }: Workshop,
  type: Datatype,
  cell: Uint8Array | undefined,
  size: number
): Reading<Uint8Array> {
  if (cell === undefined || cell.every((byte) => byte === 0)) return new Uint8Array(size)
  if (type.text === "heap") {
    const [text] = (yield* decode(file, type, [1], cell.slice())).data as Array<string>
    return yield* strings.store(Array<string>(size / type.size).fill(text))
  }
  const bytes = new Uint8Array(size)
  fillWith(bytes, cell)
  return bytes
}
