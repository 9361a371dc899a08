import { Effect } from "effect"
import { type Attributes, type Group, type NdArray, type NetcdfInput, openNetcdf } from "effect-partialwrap/netcdf"
import { bytesOf } from "../../../src/data/array/bytes.ts"
import { crc32 } from "../../../src/numerics/crc32.ts"

// What describe.py prints, from our side. Needs nothing from Node, so that it also runs in a browser.

const digest = ({ data }: { data: NdArray["data"] }) => {
  const bytes = Array.isArray(data) ? new TextEncoder().encode(data.join("\0")) : bytesOf(data)
  return crc32(bytes, bytes.length)
}

const asDoubles = ({ data, missing }: NdArray) => {
  const doubles = new Float64Array(data.length)
  for (let at = 0; at < data.length; at++) {
    doubles[at] = missing?.[at] || Number.isNaN(data[at]) ? NaN : Number(data[at])
  }
  return { data: doubles }
}

const ofAttributes = (attributes: Attributes) =>
  Object.entries(attributes).map(([name, value]) => {
    if (typeof value === "string") return [name, "text", [value === "\0" ? "" : value]]
    if (value.dtype === "string") return [name, "text", value.data]
    return [name, value.dtype, digest(value)]
  })

const ofGroup = (input: NetcdfInput, group: Group, folder: string): Effect.Effect<object, Error> =>
  Effect.all({
    dimensions: Effect.succeed(Object.entries(group.dimensions).map(([name, d]) => [name, d.size, d.unlimited])),
    attributes: Effect.succeed(ofAttributes(group.attributes)),
    variables: Effect.forEach(Object.entries(group.variables), ([name, variable]) =>
      Effect.gen(function*() {
        const { attributes, dimensions, dtype, shape, storage } = variable
        const path = folder + name
        const select = shape.map((length, axis) => ({ start: Math.floor(length / 3), step: 1 + (axis + 1) % 3 }))
        return {
          name,
          dtype,
          dimensions,
          shape,
          attributes: ofAttributes(attributes),
          chunks: storage.chunks ?? null,
          filters: [storage.deflate ?? 0, storage.shuffle ?? false, storage.fletcher32 ?? false],
          bigEndian: storage.bigEndian ?? false,
          raw: digest(yield* input.read(path, { raw: true })),
          part: digest(yield* input.read(path, { raw: true, select })),
          unpacked: dtype === "char" || dtype === "string" ? null : digest(asDoubles(yield* input.read(path)))
        }
      })),
    groups: Effect.forEach(
      Object.entries(group.groups),
      ([name, child]) => Effect.map(ofGroup(input, child, `${folder}${name}/`), (summary) => [name, summary])
    ),
    unsupported: Effect.succeed(group.unsupported)
  })

export const summaryOf = (file: string) =>
  Effect.scoped(Effect.gen(function*() {
    const input = yield* openNetcdf(file)
    return { format: input.format, ...yield* ofGroup(input, input, "") }
  }))
