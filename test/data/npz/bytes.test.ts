import { describe, expect, it } from "@effect/vitest"
import { Either, FastCheck as fc } from "effect"
import { formatNpy, formatNpz, NdArray, parseNpy, parseNpz } from "effect-partialwrap/npz"
import { unzipSync, zipSync } from "fflate"
import { gzipSync } from "node:zlib"
import { fromHalf, toHalf } from "../../../src/data/npz/floats.ts"
import { crc32 } from "../../../src/numerics/crc32.ts"
import { latin1, npyOf, npyWith, problemOf } from "./support.ts"

const value = Either.getOrThrow
const elements = {
  bool: fc.boolean(),
  int8: fc.integer({ min: -128, max: 127 }),
  uint16: fc.nat(65535),
  int32: fc.integer(),
  int64: fc.bigIntN(64),
  uint64: fc.bigUintN(64),
  float16: fc.nat(65535).map(fromHalf),
  float32: fc.float(),
  float64: fc.double(),
  complex128: fc.double(),
  string: fc.fullUnicodeString().map((text) => text.replace(/\0+$/, "")),
  bytes: fc.string()
}
const arrays = fc.tuple(fc.constantFrom(...Object.keys(elements)), fc.array(fc.nat(3), { maxLength: 3 })).chain(
  ([name, shape]) => {
    const [dtype, size] = [name as keyof typeof elements, shape.reduce((a, b) => a * b, 1)]
    return fc.array<number | bigint | boolean | string>(elements[dtype], { minLength: size, maxLength: size })
      .map((values) => NdArray.from(values, { dtype, shape }))
  }
)

describe("npy", () => {
  it("reads back what it writes", () =>
    fc.assert(fc.property(arrays, (array) => void expect(value(parseNpy(formatNpy(array)))).toEqual(array)), {
      seed: 1
    }))

  it("keeps every half float, and rounds ties to even", () => {
    const all = Array.from({ length: 65536 }, (_, bits) => bits)
    expect(all.filter((bits) => toHalf(fromHalf(bits)) !== bits && !Number.isNaN(fromHalf(bits)))).toEqual([])
    expect([2049, 2051, 65519, 65520, 2 ** -25].map(toHalf).map(fromHalf)).toEqual([2048, 2052, 65504, Infinity, 0])
  })

  it("reads other writers' headers, big-endian data and Fortran order, and leaves the input alone", () => {
    const file = npyWith(`{"shape":(2L,2L), u'fortran_order' : True,'descr':u'>i2'}\r\n`, [0, 1, 0, 2, 0, 3, 1, 0])
    const input = Buffer.from(file)
    expect(value(parseNpy(input)).toList()).toEqual([[1, 3], [2, 256]])
    expect(Uint8Array.from(input)).toEqual(file)
  })

  it("rounds quadruple precision", () => {
    const quad = (hex: string) => [...Buffer.from(hex.padEnd(32, "0"), "hex")]
    const data = ["3fff", "c0004", "3ffd" + "5".repeat(28), "7fff", "7fff8", "7ffe", "3bcd", "8"].flatMap(quad)
    expect(value(parseNpy(npyOf(">f16", "8,", data), { longDouble: "quad" })).toNumbers())
      .toEqual([1, -2.5, 1 / 3, Infinity, NaN, Infinity, 5e-324, -0])
  })

  it.each([
    [npyOf("|O", "1,", [1]), /pickled/],
    [npyWith("{'descr': [('a', '<i4')], 'fortran_order': False, 'shape': (0,)}"), /structured/],
    [npyOf("<f16", "0,"), /long doubles.*longDouble/],
    [npyOf("<q8", "0,"), /dtype is unknown.*<q8/],
    [npyOf("<f8", "4000000000,"), /needs 32000000000 bytes, and there are 0/],
    [npyOf("<U0", "4000000000,"), /strings; the limit/],
    [npyOf("<f8", "0, 99999999999999999999"), /no shape/],
    [npyOf("<f8", "-1,"), /header/],
    [npyOf("<U1", "", [0, 0, 0, 1]), /not Unicode/],
    [npyOf("|u1", "1,", [1, 2]), /follow the array/],
    [latin1("\x93NUMPY\x02\x00\xff\xff\xff\xff"), /limit/],
    [latin1("\x93NUMPY\x04\x00\0\0\0\0"), /version 4.0/],
    [formatNpz({ a: 1 }), /loadz/]
  ])("names what is wrong %#", (bytes, message) => expect(problemOf(parseNpy(bytes))).toMatch(message))

  it("saves missing elements as NaN or NaT, or not at all", () => {
    expect(value(parseNpy(formatNpy([1, null]))).toNumbers()).toEqual([1, NaN])
    const dates = new NdArray({
      dtype: "datetime64",
      shape: [2],
      data: BigInt64Array.of(5n, 6n),
      missing: Uint8Array.of(0, 1),
      unit: "D"
    })
    expect(value(parseNpy(formatNpy(dates))).toList()).toEqual([5n, null])
    for (const gaps of [[1n, null], [true, null], ["a", null]]) {
      expect(() => formatNpz({ gaps })).toThrow(/"gaps" cannot be saved. Element 1 is missing/)
    }
    expect(() => formatNpy(["a\0"])).toThrow(/NUL/)
    expect(() => formatNpy(new NdArray({ ...dates, unit: undefined }))).toThrow(/need a unit/)
  })
})

describe("npz", () => {
  it("reads back what it writes, as does another zip reader", () =>
    fc.assert(
      fc.property(fc.array(arrays, { maxLength: 3 }), fc.boolean(), (list, compressed) => {
        const bytes = formatNpz(list, { compressed })
        expect(value(parseNpz(bytes))).toEqual(Object.fromEntries(list.map((array, at) => [`arr_${at}`, array])))
        expect(Object.values(unzipSync(bytes))).toEqual(list.map(formatNpy))
      }),
      { seed: 2, numRuns: 40 }
    ))

  it("keeps awkward names, and refuses those that zip cannot", () => {
    const names = ["__proto__", "a/b", "a", "a.npy", "Δt 😀", "\ufeffx"]
    expect(Object.keys(value(parseNpz(formatNpz(new Map(names.map((name) => [name, 1]))))))).toEqual(names)
    for (const name of ["", "/a", "../a", "a\0", "a\\b", "\ud800"]) {
      expect(() => formatNpz({ [name]: 1 })).toThrow(/cannot name/)
    }
    expect(() => formatNpz([1, 2, 3])).toThrow(/by name/)
    expect(Object.keys(value(parseNpz(zipSync({ "a": formatNpy(1), "a.npy": formatNpy(2) }))))).toEqual(["a", "a.npy"])
  })

  it.each([false, true])("gives an error or the right values for any cut or changed byte (%s)", (compressed) => {
    const bytes = formatNpz({ a: [1.5, 2], b: ["text"] }, { compressed })
    const right = value(parseNpz(bytes))
    for (let at = 0; at < bytes.length; at++) {
      expect(parseNpz(bytes.subarray(0, at))._tag).toBe("Left")
      for (const flip of [1, 0xff]) {
        const result = parseNpz(bytes.with(at, bytes[at] ^ flip))
        if (Either.isRight(result)) expect(result.right).toEqual(right)
      }
    }
  })

  it("fails only with UnreadableContent on fuzzed npy files", () =>
    fc.assert(
      fc.property(
        arrays,
        fc.array(fc.tuple(fc.nat(80), fc.constantFrom(...latin1("0149,()'<>USOMfc[]\0\xff"))), { maxLength: 3 }),
        (array, edits) => {
          const bytes = formatNpy(array)
          for (const [at, byte] of edits) bytes[at] = byte
          expect(Either.merge(parseNpy(bytes))).toSatisfy((result) =>
            result instanceof NdArray || result._tag === "UnreadableContent"
          )
        }
      ),
      { seed: 3, numRuns: 1000 }
    ))

  it("stops zip bombs", () => {
    const bytes = formatNpz({ a: new Uint8Array(100_000), b: 1 }, { compressed: true })
    expect(problemOf(parseNpz(bytes, { maxUnpackedBytes: 1000 }))).toMatch(/raise maxUnpackedBytes/)
    expect(value(parseNpz(bytes, { maxUnpackedBytes: 1000, names: ["b"] })).b.get()).toBe(1)
    const patched = (at: number, field: number) => {
      const copy = Buffer.from(bytes)
      copy.writeUInt32LE(field, at)
      return problemOf(parseNpz(copy))
    }
    const [first, second] = [Buffer.from(bytes).indexOf("PK\x01\x02"), Buffer.from(bytes).lastIndexOf("PK\x01\x02")]
    expect(patched(first + 24, 2 ** 31)).toMatch(/cannot hold/)
    expect(patched(first + 24, 200)).toMatch(/unpacks to more/)
    expect(patched(second + 42, 0)).toMatch(/more bytes than the archive has/)
  })

  it("computes zlib's CRC at any length and alignment, and in parts", () =>
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 600, size: "max" }), fc.nat(600), (bytes, cut) => {
        const [packed, rest] = [gzipSync(bytes), bytes.subarray(cut)]
        expect(crc32(rest, rest.length, crc32(bytes, bytes.length - rest.length))).toBe(
          packed.readUInt32LE(packed.length - 8)
        )
      }),
      { seed: 4 }
    ))
})
