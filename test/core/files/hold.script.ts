// Takes the write lock of a file, and holds it until it is killed.
import { Effect } from "effect"
import { withFileLock } from "../../../src/core/files/lock.ts"
import { layer } from "../../../src/node.ts"

const holding = Effect.andThen(Effect.sync(() => console.log("holding")), Effect.never)
await Effect.runPromise(Effect.provide(withFileLock(process.argv[2], Effect.as(holding, Effect.void)), layer))
