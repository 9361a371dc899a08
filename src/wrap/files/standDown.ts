// A driver can be frozen together with its program, as in a paused container. If another driver has taken over by the
// time they wake, the program would write into that one's run.
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Claim } from "../../core/files/Claim.ts"
import { endProcesses } from "../process/endProcesses.ts"
import { Family, type Marks } from "../process/Family.ts"
import { openProcessTable } from "../process/processTable.ts"

/** Ends the program of a run that has lost its locks, and has the runs that it may have met repeated. */
export const standDown = (fs: FileSystem, executor: CommandExecutor, claim: Claim): Effect.Effect<void> =>
  Effect.gen(function*() {
    const marks: Marks = { id: claim.id, traces: [] }
    const living = yield* new Family(openProcessTable(fs, executor), marks).look
    if (living.length === 0) return
    yield* claim.alertSuccessors()
    yield* endProcesses(fs, executor, marks)
    yield* claim.alertSuccessors()
  }).pipe(Effect.ignore)
