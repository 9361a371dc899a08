import * as Cause from "effect/Cause"
import * as Either from "effect/Either"
import { isRecord } from "effect/Predicate"
import { messageOf } from "../../core/errors/errors.ts"
import { fromJson, toJson } from "./values.ts"

const storable = (value: unknown): unknown => toJson(value, { allowUndefined: false })

const detailsOf = (error: Record<string, unknown>): object => {
  const fields = Object.entries(error).flatMap(([key, value]) =>
    ["_tag", "message", "x", "cause"].includes(key)
      ? []
      : Either.match(Either.try(() => fromJson(storable(value))), {
        onLeft: () => [],
        onRight: (copy) => [[key, copy]]
      })
  )
  return Object.fromEntries(error.cause === undefined ? fields : [...fields, ["cause", messageOf(error.cause)]])
}

/** The JSON of a `RecordedFailure`. Fields that a journal cannot hold are left out. */
export const failureToJson = (cause: Cause.Cause<unknown>): unknown => {
  const error = Cause.squash(cause)
  const fields = isRecord(error) ? error : {}
  const name = [fields._tag, fields.name].find((name) => typeof name === "string") ?? "Error"
  const tag = Cause.isFailure(cause) ? name : "Defect"
  return { tag, message: messageOf(error), details: storable(detailsOf(fields)) }
}
