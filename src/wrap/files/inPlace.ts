// A run in `cwd` itself, under the plain file names. Such runs take turns.
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError, InvalidInput } from "../../core/errors/errors.ts"
import { canonicalPath, entryExists } from "../../core/files/entries.ts"
import { lockFiles } from "../../core/files/lock.ts"
import type { Restore } from "../../core/files/lockFile.ts"
import { pathKey, resolveIn, withSlashes } from "../../core/files/paths.ts"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"
import type { Plan } from "../plan.ts"
import { trackOn } from "../process/tracking.ts"
import { type Displaced, displacedUnless, type Workplace } from "../run.ts"
import { backupOf } from "./backup.ts"
import { Habits, recallHabits } from "./Habits.ts"
import { Loan, type Use } from "./Loan.ts"
import { recoverFiles } from "./recover.ts"
import { standDown } from "./standDown.ts"

type Failure = FileError | InvalidInput | Displaced

/** The run's files by their canonical paths, which two names may share. */
const findUses = Effect.fnUntraced(function*(plan: Plan, fs: FileSystem): Effect.fn.Return<Array<Use>, FileError> {
  const { cwd, keepOutputFile = false, keepParameterFile = false } = plan.options
  const uses = new Map<string, Use>()
  for (const [at, name] of [...plan.parameterFiles, ...plan.outputFiles].entries()) {
    const file = yield* canonicalPath(fs, resolveIn(cwd, name))
    const earlier = uses.get(pathKey(file))
    const isOutput = at >= plan.parameterFiles.length
    const isParameter = !isOutput || earlier?.isParameter === true
    const isKept = isParameter && keepParameterFile || isOutput && keepOutputFile
    uses.set(pathKey(file), { file: earlier?.file ?? file, isParameter, isOutput, isKept })
  }
  return [...uses.values()]
})

const borrowFiles = Effect.fnUntraced(function*(
  plan: Plan,
  fs: FileSystem,
  executor: CommandExecutor,
  isRepeat: boolean,
  restore: Restore
): Effect.fn.Return<Workplace, Failure, Scope> {
  const uses = yield* findUses(plan, fs)
  const claim = yield* lockFiles(fs, uses.map(({ file }) => file), restore, isRepeat)
  claim.whenOusted = standDown(fs, executor, claim)
  // Nobody else can get at the files of a private file system.
  const habits = privateIdentity.of(fs) === undefined ? recallHabits(plan) : new Habits()
  // A driver that was only taken for dead may wake up and finish its write.
  for (const file of yield* recoverFiles(fs, claim, uses, restore)) habits.presumeLeftAlone(file)

  const stillHeld = displacedUnless(claim.holds())
  const loans = uses.map((use) => new Loan(fs, claim, habits, use))
  for (const loan of loans) {
    yield* stillHeld
    yield* loan.take()
  }
  yield* stillHeld

  const stampAll = Effect.forEach(loans, (loan) => loan.markWritten(), { discard: true })
  const areUntouched = Effect.every(loans, (loan) => Effect.negate(loan.wasMeddledWith()))
  return {
    folder: plan.options.cwd,
    pid: undefined,
    words: plan.words,
    keptFolder: undefined,
    written: Effect.zipRight(stillHeld, Effect.uninterruptible(stampAll)),
    confirm: Effect.zipRight(displacedUnless(claim.confirm()), displacedUnless(areUntouched)),
    tracking: trackOn(fs, claim.id, (trace) => claim.note(trace))
  }
})

/** `isRepeat` says that the run was displaced before. */
export const workInPlace = (
  plan: Plan,
  fs: FileSystem,
  executor: CommandExecutor,
  isRepeat: boolean
): Effect.Effect<Workplace, Failure, Scope> =>
  Effect.uninterruptibleMask((restore) => borrowFiles(plan, fs, executor, isRepeat, restore))

/** For runs that only read a template: runs `use` on the template, not on what a run in place has written over it. */
export const withIntactTemplate = <A, E>(
  fs: FileSystem,
  file: string,
  use: Effect.Effect<A, E>
): Effect.Effect<A, E | FileError | InvalidInput> => {
  const underLock = (): Effect.Effect<A, E | FileError | InvalidInput> =>
    Effect.scoped(Effect.uninterruptibleMask((restore) =>
      Effect.gen(function*() {
        const template = { file: yield* canonicalPath(fs, file), isOutput: false }
        const claim = yield* lockFiles(fs, [template.file], restore)
        yield* recoverFiles(fs, claim, [template], restore)
        return yield* restore(use)
      })
    ))
  const inUse = entryExists(fs, backupOf(withSlashes(fs, file)))
  const unlessInUse = (go: Effect.Effect<A, E | FileError | InvalidInput>): typeof go =>
    Effect.flatMap(inUse, (yes) => yes ? underLock() : go)
  // Asked again afterwards, since a run in place may have begun meanwhile.
  return unlessInUse(Effect.flatMap(Effect.exit(use), unlessInUse))
}
