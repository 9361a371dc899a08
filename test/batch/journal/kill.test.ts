import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { readJournal, withJournal } from "effect-partialwrap"
import { layer } from "effect-partialwrap/node"
import { readdirSync } from "node:fs"
import { folderWith, startScript, until } from "../../support/machine.ts"

it.scopedLive("refuses a live writer's journal, and takes over once it is killed", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const file = `${folder}/runs.jsonl`
    const { child, ended, output } = yield* startScript(new URL("batchToKill.ts", import.meta.url), file, "6", "2")
    yield* until(() => output.stdout.match(/done/g)?.length === 5)
    const open = withJournal(() => Effect.succeed("new"), { file, identity: "sines" })
    expect(yield* Effect.flip(open)).toMatchObject({ _tag: "JournalInUse", by: "another process" })
    expect((yield* readJournal(file)).runs).toHaveLength(5)
    child.kill("SIGKILL")
    yield* ended
    const results = yield* Effect.scoped(Effect.flatMap(open, (f) => Effect.all([f([5, 6 ** 0.5]), f([2, 3 ** 0.5])])))
    expect(results).toEqual([[Math.sin(5) / Math.sqrt(6)], "new"])
    expect(readdirSync(folder)).toEqual(["runs.jsonl"])
  }).pipe(Effect.provide(layer)))
