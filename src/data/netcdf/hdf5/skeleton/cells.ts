import { refuse } from "../../../../core/errors/errors.ts"
import { bytesOf } from "../../../array/bytes.ts"
import { type Data, typedArrays } from "../../../array/dtype.ts"
import type { NetcdfType } from "../../schema.ts"
import { refuseNul } from "../write/StringHeap.ts"
import type { Hdf5 } from "./library.ts"

export type Module = Hdf5["Module"]
type Description = Parameters<Module["create_dataset"]>[3]

/** An open HDF5 file. */
export interface Hdf5File {
  readonly Module: Module
  readonly id: bigint
}

export const [COMPOUND, REFERENCE] = [6, 7]
const [INTEGER, FLOAT, TEXT] = [0, 1, 3]
const [ASCII, UTF8] = [0, 1]

export const bigints = (numbers: ReadonlyArray<number>): Array<bigint> => numbers.map(BigInt)

/** A type and a shape as h5wasm takes them. */
export const describe = (dtype: NetcdfType, shape: ReadonlyArray<number>): Description => ({
  type: dtype === "string" || dtype === "char" ? TEXT : dtype.startsWith("float") ? FLOAT : INTEGER,
  size: dtype === "string" ? 4 : typedArrays[dtype].BYTES_PER_ELEMENT,
  signed: dtype.startsWith("int"),
  vlen: dtype === "string",
  cset: dtype === "string" ? UTF8 : ASCII,
  littleEndian: true,
  total_size: 0,
  shape: bigints(shape),
  maxshape: bigints(shape)
})

const withMemory = <A>(Module: Module, size: number, use: (address: number) => A): A => {
  const address = Module._malloc(Math.max(1, size))
  if (address === 0) refuse(`HDF5 has no room for ${size} bytes more.`)
  try {
    return use(address)
  } finally {
    Module._free(address)
  }
}

/** Lends HDF5 a copy of the values. Strings are a table of pointers, followed by the texts. */
export const withCells = <A>(Module: Module, data: Data, use: (address: bigint) => A): A => {
  if (ArrayBuffer.isView(data)) {
    return withMemory(Module, data.byteLength, (address) => {
      Module.HEAPU8.set(bytesOf(data), address)
      return use(BigInt(address))
    })
  }
  // A UTF-16 unit takes at most three bytes.
  return withMemory(Module, data.reduce((size, text) => size + 4 + 3 * text.length + 1, 0), (address) => {
    const [heap, encoder] = [Module.HEAPU8, new TextEncoder()]
    const pointers = new Uint32Array(heap.buffer, address, data.length)
    let end = address + pointers.byteLength
    data.forEach((text, at) => {
      refuseNul(text)
      pointers[at] = end
      end += encoder.encodeInto(text, heap.subarray(end, end + 3 * text.length)).written
      heap[end++] = 0
    })
    return use(BigInt(address))
  })
}
