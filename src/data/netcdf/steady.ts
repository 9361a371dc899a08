// An append changes a file in place, so a reader may meet parts of it from before and after. That is rare, and readers
// take no lock. But where it may have happened, and the file has changed indeed, they try again under the writers' lock.
import { type File, FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Option from "effect/Option"
import * as Scope from "effect/Scope"
import { UnreadableContent } from "../../core/errors/errors.ts"
import { statIfThere, timeOf } from "../../core/files/entries.ts"
import { lockForWriting } from "../../core/files/lock.ts"
import type { CodecError, NetcdfSource, VariablePath } from "./codec.ts"
import { dimensionsOf, findVariable, variablesOf } from "./lookup.ts"

type Opening = Effect.Effect<NetcdfSource, CodecError, FileSystem | Scope.Scope>

/** A file that was replaced does not count: its readers still have the old one. */
const wasChangedInPlace = (then: File.Info | undefined, now: File.Info | undefined): boolean =>
  then !== undefined && now !== undefined && Option.getOrNull(then.ino) === Option.getOrNull(now.ino) &&
  (then.size !== now.size || !Object.is(timeOf(then), timeOf(now)))

/** Whether an append moves a chunk of the variable. Another may then take its room, and be read without an error. */
const mayMove = ({ root }: NetcdfSource, path: VariablePath, file: string): boolean => {
  const name = path.join("/")
  const variable = findVariable(root, name, file)
  const { chunks, deflate, fletcher32, shuffle } = variable.storage
  if (chunks === undefined || !(deflate || fletcher32 || shuffle || variable.dtype === "string")) return false
  return dimensionsOf(root, name, variable).some(({ unlimited }, axis) => unlimited && chunks[axis] > 1)
}

/** Whether a variable has done nothing but grow. */
const hasOnlyGrown = (then: NetcdfSource, now: NetcdfSource, path: VariablePath): boolean => {
  const [old, fresh] = [then, now].map(({ root }) => new Map(variablesOf(root)).get(path.join("/")))
  return old !== undefined && fresh?.dtype === old.dtype && String(fresh.dimensions) === String(old.dimensions) &&
    old.shape.every((length, axis) => length <= fresh.shape[axis])
}

/** Opens a file by `open`, so that it gives the records that it has now, whatever is appended meanwhile. */
export const openSteadily: (file: string, open: Opening) => Opening = Effect.fnUntraced(function*(file, open) {
  const [fs, scope] = [yield* FileSystem, yield* Effect.scope]
  const info = yield* statIfThere(fs, file)
  const whileLocked = <A>(work: Effect.Effect<A, CodecError, FileSystem | Scope.Scope>): Effect.Effect<A, CodecError> =>
    Effect.provideService(Effect.scoped(Effect.zipRight(lockForWriting(file), work)), FileSystem, fs)

  /** The outcome of `first`, unless it is in doubt and the file has changed. */
  const settle = <A, R>(
    first: Effect.Effect<A, CodecError, R>,
    isInDoubt: boolean,
    again: () => Effect.Effect<A, CodecError, FileSystem | Scope.Scope>
  ): Effect.Effect<A, CodecError, R> =>
    Effect.flatMap(Effect.either(first), (outcome) => {
      if (Either.isLeft(outcome) ? outcome.left._tag !== "UnreadableContent" : !isInDoubt) return outcome
      return Effect.flatMap(
        statIfThere(fs, file),
        (now) => wasChangedInPlace(info, now) ? whileLocked(again()) : outcome
      )
    })

  const source = yield* settle(open, false, () => Scope.extend(open, scope))
  const read: NetcdfSource["read"] = (path, slab) =>
    settle(
      source.read(path, slab),
      mayMove(source, path, file),
      () =>
        Effect.flatMap(open, (fresh) =>
          hasOnlyGrown(source, fresh, path)
            ? fresh.read(path, slab)
            : new UnreadableContent({ file, reason: "The file has changed since it was opened. Open it again." }))
    )
  return { ...source, read }
})
