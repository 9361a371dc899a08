// Python's writers and readers take the run's identifier by position, where ours take their options.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { InvalidInput } from "../core/errors/errors.ts"
import { withPid } from "../core/files/paths.ts"

const refuseOptions = (options: unknown): Effect.Effect<never, InvalidInput> => {
  const message = `The options must be an object, but are ${String(options)}. ` +
    `For Python's pid, write { pid: ${options === null ? "undefined" : String(options)} }. No file was touched.`
  return Effect.fail(new InvalidInput({ message }))
}

/** Writes, unless the options are a bare pid: taken for options without one, it would cost the template. */
export const unlessBarePid = <A, E, R>(
  options: unknown,
  write: () => Effect.Effect<A, E, R>
): Effect.Effect<A, E | InvalidInput, R> =>
  options === undefined || typeof options === "object" && options !== null ? write() : refuseOptions(options)

/** Reads, unless the options are the pid of a file that is there. Any other number is the index that `map` passes. */
export const unlessPidOfFile = <A, E, R>(
  file: string,
  options: unknown,
  read: Effect.Effect<A, E, R>
): Effect.Effect<A, E | InvalidInput, R | FileSystem> => {
  if (typeof options !== "number") return read
  const isThere = Effect.flatMap(
    FileSystem,
    (fs) => Effect.orElseSucceed(fs.exists(withPid(file, options)), () => false)
  )
  return Effect.if(isThere, { onTrue: () => refuseOptions(options), onFalse: () => read })
}
