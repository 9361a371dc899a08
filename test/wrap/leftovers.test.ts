import type { CommandExecutor } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { killLeftovers } from "../../src/wrap/process/leftovers.ts"
import type { ProcessTable } from "../../src/wrap/process/processTable.ts"

const PROGRAM = "5000"
const HOUR = 3_600_000

/** After a run of `millis`, on a machine that has started `forks` processes since, with one left in the session. */
const afterRun = (millis: number, forks: number, lastPid: number | undefined, leftover: number) =>
  Effect.gen(function*() {
    const files = new Map([
      ["sys/kernel/ns_last_pid", lastPid?.toString()],
      ["stat", `cpu 1 2 3\nprocesses ${forks}\n`],
      ["77/stat", `77 (stranger) S 1 77 77 ${"1 ".repeat(20)}`],
      [`${leftover}/stat`, `${leftover} (a) b) S 1 ${leftover} ${PROGRAM} ${"1 ".repeat(20)}`]
    ])
    const killed: Array<number> = []
    const read: Array<string> = []
    const table: ProcessTable = {
      list: Effect.succeed(["self", "77", String(leftover)]),
      read: (name) => Effect.sync(() => (read.push(name), files.get(name))),
      mayBeInSession: () => true,
      signal: (processes) =>
        Effect.sync(() => processes.forEach(({ pid }) => (killed.push(Number(pid)), files.delete(`${pid}/stat`))))
    }
    const machine = { self: "2", pidCount: 32_768, forks: 0 }
    const process = { kill: () => Effect.void } as unknown as CommandExecutor.Process
    const footprint = { table, machine, id: "run", pid: PROGRAM, started: "1", forks: 0 }
    yield* killLeftovers(process, footprint, performance.now() - millis)
    return { killed, readsAll: read.includes("77/stat") }
  })

it.live.each(
  [
    ["the next id", 1, 1, 5001, 5001, false],
    ["one of many later ids", 1, 100, 5100, 5050, false],
    ["a later id after a long run", HOUR, 100, 5100, 5100, false],
    ["an earlier id, as the ids have started again", 1, 100, 400, 350, true],
    ["an earlier id, as the ids have gone full circle", HOUR, 33_000, 5002, 350, true],
    ["any id where the last is not told", 1, 1, undefined, 350, true]
  ] as const
)(
  "finds a leftover with %s, and reads no more than it must",
  ([, millis, forks, last, leftover, readsAll]) =>
    Effect.map(
      afterRun(millis, forks, last, leftover),
      (seen) => expect(seen).toEqual({ killed: [leftover], readsAll })
    )
)
