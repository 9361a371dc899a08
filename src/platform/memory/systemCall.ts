import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import { toPlatformError } from "./errno.ts"
import type { Volume } from "./volume.ts"

/** Runs an operation on the volume at the caller's time, and turns what it throws into a `PlatformError`. */
export const systemCall = <A>(
  volume: Volume,
  method: string,
  pathOrDescriptor: string | number,
  operation: () => A
): Effect.Effect<A, PlatformError> =>
  Effect.clockWith((clock) =>
    Effect.try({
      try: () => {
        volume.now = clock.unsafeCurrentTimeMillis()
        return operation()
      },
      catch: toPlatformError("FileSystem", method, pathOrDescriptor)
    })
  )
