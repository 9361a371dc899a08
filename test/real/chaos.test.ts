// Two drivers in one folder are killed, interrupted, suspended and started again at random. CHAOS_SEEDS=4,5,6 tries
// other seeds.
import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { readJournal } from "effect-partialwrap"
import { layer } from "effect-partialwrap/node"
import { readdirSync, statSync } from "node:fs"
import { join } from "node:path"
import { Random } from "../../src/numerics/Random.ts"
import { findMarked } from "../support/drivers.ts"
import { folderWith, textOf, until } from "../support/machine.ts"
import { contentOf, shellScript, startStudy } from "../wrap/study.ts"

const BLOWS = 25
const LONGEST_PAUSE_MILLIS = 150
/** Each life of a driver has at least this many new vectors to run. */
const NEW_RUNS = 50

const f = (x: number) => x * x + 1

/**
 * Writes early, late and from a process group of its own. On SIGTERM, two in three go on writing for a while. With
 * QUICK it ends at once, so that most blows fall into the driver's own steps.
 */
const model = shellScript(`x=$(awk '/^x/ { print $2 + 0 }' params.txt)
if [ -n "$QUICK" ]; then echo $((x * x + 1)) > out.txt; exit; fi
if [ $((x % 3)) != 0 ]; then trap 'for i in $(seq 100); do echo "$x" > out.txt; sleep 0.002; done' TERM; fi
printf %s "$x" > out.txt
timeout 60 sh -c "sleep 0.0$((x % 7)); echo $((x * x + 1)) > out.txt"
sleep 0.0$((x % 4))`)

const files = { model, "params.txt": "! the user's template\r\nx #JA0000#\r\n", "out.txt": "12345\n", "notes": "mine" }

const pairs = [
  ["both in place", {}, {}],
  ["both in place, with a quick model", { env: { QUICK: "1" } }, { env: { QUICK: "1" } }],
  ["in place, one on the stock layer", {}, { stock: true }],
  ["one in place, one isolated", {}, { isolate: { root: "." } }]
] as const
const seeds = process.env.CHAOS_SEEDS?.split(",").map(Number)
const cases = pairs.flatMap((pair, at) => (seeds ?? [at + 1]).map((seed) => [pair[0], seed, pair[1], pair[2]] as const))

const countRuns = (journal: string) =>
  Effect.orElseSucceed(Effect.map(readJournal(journal), ({ runs }) => runs.length), () => 0)

/** Strikes one driver again and again, and then lets it finish. Gives its vectors, and how many kills met a run. */
const torment = (settings: { cwd: string; journal: string }, first: number, random: Random) =>
  Effect.gen(function*() {
    const pause = Effect.suspend(() => Effect.sleep(random.uniform() * LONGEST_PAUSE_MILLIS))
    let values: Array<number> = []
    let killsInRun = 0
    for (let blow = 0; blow < BLOWS; blow++) {
      values = Array.from({ length: (yield* countRuns(settings.journal)) + NEW_RUNS }, (_, at) => first + at)
      const { child, ended, output } = yield* startStudy({ ...settings, values })
      yield* until(() => output.stderr.includes("ready") || child.exitCode !== null)
      yield* pause
      if (random.uniform() < 0.4) {
        child.kill("SIGSTOP")
        yield* Effect.replicateEffect(pause, 3)
        if (random.uniform() < 0.3) child.kill("SIGKILL")
        child.kill("SIGCONT")
      }
      yield* pause
      const signal = (["SIGKILL", "SIGKILL", "SIGINT", "SIGTERM"] as const)[random.integer(4)]
      child.kill(signal)
      if (random.uniform() < 0.5) child.kill("SIGINT")
      const { stdout } = yield* ended
      if (stdout !== "") expect(JSON.parse(stdout)).toEqual(values.map(f))
      const mine = `"pid":"${child.pid}"`
      const isMine = (name: string) =>
        /partialwrap-(lock|remains)$/.test(name) && textOf(settings.cwd, name).includes(mine)
      const wasInRun = (name: string) => name.includes(`-${child.pid}-`) || isMine(name)
      if (yield* Effect.orElseSucceed(Effect.try(() => readdirSync(settings.cwd).some(wasInRun)), () => false)) {
        killsInRun++
      }
    }
    return { values, killsInRun }
  })

it.scopedLive.each(cases)(
  "every result is right and the user's files are whole: %s, seed %i",
  ([, seed, ...options]) =>
    Effect.gen(function*() {
      const cwd = yield* folderWith(files)
      const outside = yield* folderWith()
      const identities = () =>
        Object.keys(files).map((name) => statSync(join(cwd, name))).map((s) => [s.ino, s.mtimeMs])
      const before = identities()
      const drivers = options.map((own, at) => ({
        ...own,
        cwd,
        journal: join(outside, `${at}.jsonl`),
        env: { ...own.env, CHAOS: cwd },
        killAfter: 100,
        announces: true
      }))
      const lives = yield* Effect.forEach(
        drivers,
        (settings, at) => torment(settings, at * 10_000, new Random(2 * seed + at)),
        { concurrency: 2 }
      )
      expect(lives[0].killsInRun + lives[1].killsInRun).toBeGreaterThan(0)

      for (const [at, settings] of drivers.entries()) {
        const { values } = lives[at]
        const { stdout } = yield* (yield* startStudy({ ...settings, values: [...values, values.at(-1)! + 1] })).ended
        expect(JSON.parse(stdout).slice(0, -1)).toEqual(values.map(f))
        const { runs } = yield* readJournal(settings.journal)
        // No failure, and no finished run done twice.
        expect(runs).toMatchObject([...values, values.at(-1)! + 1].map((x) => ({ x: [x], result: { right: f(x) } })))
      }

      // What a killed program wrote cannot be told from the user's work, and so is kept beside the original. A kill in
      // the middle of a takeover leaves its own lock until the next takeover.
      const left = Object.entries(contentOf(cwd)).filter(([name]) =>
        !/partialwrap-(found-\d+|lock-break.*)$/.test(name)
      )
      expect(Object.fromEntries(left)).toEqual(files)
      expect(identities()).toEqual(before)
      expect(findMarked(`CHAOS=${cwd}`)).toEqual([])
    }).pipe(Effect.provide(layer))
)
