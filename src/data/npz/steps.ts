// The codecs are generators that ask for reads and writes, so that one codec serves both files and bytes in memory.
import * as Effect from "effect/Effect"
import type { Either } from "effect/Either"
import { attempt, inFile } from "../../core/errors/attempt.ts"
import { type FileError, unreadable, UnreadableContent } from "../../core/errors/errors.ts"

/** Fill `bytes` from the input, or write them to the output. Only bytes that were read are used again after their write. */
export interface Step {
  readonly action: "read" | "write"
  readonly position: number
  readonly bytes: Uint8Array
}

export type Steps<A> = Generator<Step, A, void>

export const damaged = (cause: string): never =>
  unreadable(`The content is damaged or cut short: ${cause}. Copy or make the file again.`)

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

export const joined = (parts: ReadonlyArray<Uint8Array>): Uint8Array => {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0))
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0)
  return whole
}

export function* read(position: number, length: number): Steps<Uint8Array> {
  const bytes = new Uint8Array(length)
  yield { action: "read", position, bytes }
  return bytes
}

/** Fills one target after the other from `start` on. */
export const fillFrom = (start: number): (target: Uint8Array) => Steps<void> => {
  let position = start
  return function*(bytes) {
    yield { action: "read", position, bytes }
    position += bytes.length
  }
}

/** Runs steps that only read. */
export const runOnBytes = <A>(input: Uint8Array, steps: Steps<A>): Either<A, UnreadableContent> =>
  attempt(() => {
    for (let next = steps.next();; next = steps.next()) {
      if (next.done) return next.value
      const { bytes, position } = next.value
      if (position + bytes.length > input.length) damaged(`it ends after ${input.length} bytes`)
      bytes.set(input.subarray(position, position + bytes.length))
    }
  }, UnreadableContent)

/** Runs steps that only write. */
export const outputOf = (steps: Steps<void>): Uint8Array => {
  const writes = [...steps]
  const output = new Uint8Array(writes.reduce((end, { bytes, position }) => Math.max(end, position + bytes.length), 0))
  for (const { bytes, position } of writes) output.set(bytes, position)
  return output
}

/** Does the reads or the writes of some steps. */
export type Transfer = (position: number, bytes: Uint8Array) => Effect.Effect<void, FileError | UnreadableContent>

/** `file` is for messages. */
export const runOnFile: <A>(
  file: string,
  transfers: Partial<Record<Step["action"], Transfer>>,
  steps: Steps<A>
) => Effect.Effect<A, FileError | UnreadableContent> = Effect.fnUntraced(function*(file, transfers, steps) {
  for (;;) {
    const next = yield* Effect.mapError(attempt(() => steps.next(), UnreadableContent), inFile(file))
    if (next.done) return next.value
    const { action, bytes, position } = next.value
    yield* transfers[action]!(position, bytes)
  }
})
