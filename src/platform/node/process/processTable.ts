import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Fs from "node:fs"
import process from "node:process"
import { reasonOf } from "../../../core/errors/errors.ts"
import { parseStat, type ProcessStat } from "../../../core/processStat.ts"
import type { EndSignal, ProcessTable } from "../../../wrap/process/processTable.ts"
import { platformErrorOf } from "../fileSystemErrors.ts"
import { loadLibc } from "./libc.ts"

const buffer = Buffer.allocUnsafeSlow(4096)

/** Most files of /proc fit the buffer, and then take one read where `readFileSync` takes two and a `stat`. */
const readText = (path: string): string => {
  const fd = Fs.openSync(path, "r")
  try {
    const count = Fs.readSync(fd, buffer, 0, buffer.length, 0)
    return count < buffer.length ? buffer.toString("latin1", 0, count) : Fs.readFileSync(fd, "latin1")
  } finally {
    Fs.closeSync(fd)
  }
}

const attempt = <A>(path: string, read: (path: string) => A, absent: A): Effect.Effect<A, PlatformError> =>
  Effect.suspend(() => {
    try {
      return Effect.succeed(read(path))
    } catch (cause) {
      const error = platformErrorOf("FileSystem", "readFile", path, cause as NodeJS.ErrnoException)
      return reasonOf(error) === "TooManyOpenFiles" ? Effect.fail(error) : Effect.succeed(absent)
    }
  })

const signalProcess = ({ pid, started }: ProcessStat, signal: EndSignal): void => {
  try {
    // The /proc of another pid namespace gives ids that mean other processes to `kill`.
    if (Fs.readlinkSync("/proc/self") !== String(process.pid)) return
    if (parseStat(readText(`/proc/${pid}/stat`)).started !== started) return
    process.kill(Number(pid), `SIG${signal}`)
    process.kill(Number(pid), "SIGCONT")
  } catch {
    // It has ended, or is another user's.
  }
}

/** The table through synchronous calls of Node. */
export const nodeProcessTable: ProcessTable = {
  list: attempt<ReadonlyArray<string>>("/proc", (path) => Fs.readdirSync(path), []),
  read: (name) => attempt<string | undefined>(`/proc/${name}`, readText, undefined),
  mayBeInSession: (pid, session) => {
    const libc = loadLibc()
    return libc === undefined || libc.getSession(Number(pid)) === Number(session)
  },
  signal: (processes, signal) => Effect.sync(() => processes.forEach((each) => signalProcess(each, signal)))
}
