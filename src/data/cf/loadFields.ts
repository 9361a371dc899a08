import * as Effect from "effect/Effect"
import type { NdArray } from "../array/NdArray.ts"
import { type Data, type FieldEffect, load } from "./data.ts"
import type { Field } from "./Grid.ts"
import type { Part } from "./Part.ts"

/** The fields with all their variables in memory. A variable that several have in common is read once. */
export const loadFields: (fields: ReadonlyArray<Field>) => FieldEffect<Array<Field>> = Effect.fnUntraced(
  function*(fields) {
    const arrays = new Map<Data, NdArray>()
    for (const { gridParts, part } of fields) {
      for (const { data } of [part, ...gridParts.related]) if (!arrays.has(data)) arrays.set(data, yield* load(data))
    }
    const loaded = (part: Part): Part => ({ ...part, data: arrays.get(part.data)! })
    return fields.map(({ gridParts, part }) => ({
      part: loaded(part),
      gridParts: { ...gridParts, related: gridParts.related.map(loaded) }
    }))
  }
)
