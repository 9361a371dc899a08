// Just enough of netCDF's classic format for river.mjs: fixed dimensions, doubles, and attributes of text.
import { readFileSync, writeFileSync } from "node:fs"

const [CHAR, DOUBLE, DIMENSIONS, VARIABLES, ATTRIBUTES] = [2, 6, 10, 11, 12]
const padded = (length) => 4 * Math.ceil(length / 4)

/** The variables of a file by name, each as `{ attributes, values }`. */
export const readClassic = (file) => {
  const bytes = readFileSync(file)
  if (bytes.toString("latin1", 0, 4) !== "CDF\x01") throw new Error(`${file} is not a classic netCDF file`)
  let position = 8
  const int = () => bytes.readInt32BE((position += 4) - 4)
  const text = (length = int()) =>
    bytes.toString("utf8", position, (position += padded(length)) - padded(length) + length)
  const repeat = (item) => Array.from({ length: int() }, item)
  const list = (item) => (int(), repeat(item))
  const attributes = () =>
    Object.fromEntries(list(() => {
      const name = text()
      if (int() !== CHAR) throw new Error(`${file}: the attribute ${name} is not text`)
      return [name, text()]
    }))

  const sizes = list(() => (text(), int()))
  attributes()
  return Object.fromEntries(list(() => {
    const [name, shape, own, type, , start] = [text(), repeat(() => sizes[int()]), attributes(), int(), int(), int()]
    if (type !== DOUBLE || shape.includes(0)) throw new Error(`${file}: ${name} must be doubles of a fixed size`)
    const length = shape.reduce((a, b) => a * b, 1)
    return [name, { attributes: own, values: Array.from({ length }, (_, i) => bytes.readDoubleBE(start + 8 * i)) }]
  }))
}

/** Writes `{ name: size }` and `{ name: { dimensions, attributes, values } }`. */
export const writeClassic = (file, sizes, variables) => {
  const int = (value) => [value >>> 24, value >>> 16 & 255, value >>> 8 & 255, value & 255]
  const text = (value) => {
    const bytes = Buffer.from(value)
    return [int(bytes.length), ...bytes, ...Buffer.alloc(padded(bytes.length) - bytes.length)]
  }
  const list = (tag, record, item) => {
    const entries = Object.entries(record)
    return [
      int(entries.length > 0 ? tag : 0),
      int(entries.length),
      entries.map(([name, value]) => [text(name), item(value)])
    ]
  }
  const header = (start) =>
    Buffer.from([
      [...Buffer.from("CDF\x01"), int(0), list(DIMENSIONS, sizes, int), list(ATTRIBUTES, {})],
      list(VARIABLES, variables, ({ attributes, dimensions, values }) => [
        [int(dimensions.length), dimensions.map((name) => int(Object.keys(sizes).indexOf(name)))],
        list(ATTRIBUTES, attributes, (value) => [int(CHAR), text(value)]),
        [int(DOUBLE), int(8 * values.length), int((start += 8 * values.length) - 8 * values.length)]
      ])
    ].flat(Infinity))

  const values = Object.values(variables).flatMap((variable) => variable.values)
  const data = Buffer.alloc(8 * values.length)
  values.forEach((value, i) => data.writeDoubleBE(value, 8 * i))
  writeFileSync(file, Buffer.concat([header(header(0).length), data]))
}
