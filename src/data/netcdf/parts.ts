import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as ExecutionStrategy from "effect/ExecutionStrategy"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { type StagedFile, stagedFile } from "../../core/files/handles.ts"
import type { NdArray } from "../array/NdArray.ts"
import type { Codec, CodecError, Sink, Slab } from "./codec.ts"
import type { Draft } from "./Draft.ts"
import { pathOf, variablesOf } from "./lookup.ts"
import type { Variable } from "./schema.ts"
import { piecesOf } from "./slabs.ts"

// A codec needs the whole schema before the first value. So a variable that is defined after a write goes to another
// temporary file, a part, and the parts are joined once at the end. With a single part nothing is copied.

interface Part {
  readonly staged: StagedFile
  readonly version: number
  readonly variables: ReadonlyMap<string, Variable>
  readonly written: Set<string>
}

type Step<A = void> = Effect.Effect<A, CodecError, FileSystem>

export interface Parts {
  readonly isWritten: (path: string) => boolean
  readonly write: (path: string, slab: Slab, values: NdArray) => Step
  readonly commit: Step
}

const MOST_OPEN_PARTS = 8

/** Calls must not overlap. What is left of the parts goes with `scope`. */
export const makeParts: (file: string, draft: Draft, codec: Codec, scope: Scope.Scope) => Step<Parts> = Effect
  .fnUntraced(function*(file, draft, codec, scope) {
    const stage = Scope.extend(stagedFile(file), scope)
    // Made at once, so that a folder that cannot be written to is told before any work is done.
    let spare: StagedFile | undefined = yield* stage
    const parts: Array<Part> = []
    const homes = new Map<string, Part>()
    const open = new Map<Part, { readonly sink: Sink; readonly scope: Scope.CloseableScope }>()

    const finish = (part: Part): Step =>
      Effect.suspend(() => {
        const opened = open.get(part)
        open.delete(part)
        return opened === undefined ? Effect.void : Scope.use(opened.sink.finish, opened.scope)
      })

    const start = Effect.fnUntraced(function*(part: Part, opening: ReturnType<Codec["update"]>) {
      if (open.size >= MOST_OPEN_PARTS) yield* finish([...open.keys()][0])
      const own = yield* Scope.fork(scope, ExecutionStrategy.sequential)
      const sink = yield* Effect.onError(Scope.extend(opening, own), (cause) => Scope.close(own, Exit.failCause(cause)))
      open.set(part, { sink, scope: own })
      return sink
    })

    const add = Effect.fnUntraced(function*(includes: (path: string) => boolean) {
      const root = draft.schema(includes)
      const staged = spare ?? (yield* stage)
      spare = undefined
      const part: Part = { staged, version: draft.version, variables: new Map(variablesOf(root)), written: new Set() }
      yield* start(part, codec.create(staged.temporary, draft.format, root))
      parts.push(part)
      return part
    })

    const write = Effect.fnUntraced(function*(path: string, slab: Slab, values: NdArray) {
      let part = homes.get(path)
      if (part === undefined) {
        const { attributes } = draft.variable(path).variable
        const suits = ({ variables }: Part): boolean =>
          variables.has(path) && variables.get(path)!.attributes._FillValue === attributes._FillValue
        part = parts.findLast(suits) ??
          (yield* add((other) => other === path || !parts.some(({ variables }) => variables.has(other))))
        homes.set(path, part)
        part.written.add(path)
      }
      const sink = open.get(part)?.sink ?? (yield* start(part, codec.update(part.staged.temporary)))
      yield* sink.write(pathOf(path), slab, values)
    })

    const pour = Effect.fnUntraced(function*(part: Part, sink: Sink) {
      const source = yield* codec.open(part.staged.temporary)
      for (const [path, { shape, storage }] of variablesOf(source.root)) {
        if (!part.written.has(path)) continue
        for (const slab of piecesOf(shape, storage.chunks)) {
          yield* sink.write(pathOf(path), slab, yield* source.read(pathOf(path), slab))
        }
      }
    }, Effect.scoped)

    const commit = Effect.gen(function*() {
      for (const part of parts) yield* finish(part)
      if (parts.length === 1 && parts[0].version === draft.version) return yield* parts[0].staged.commit
      const earlier = [...parts]
      const whole = yield* add(() => true)
      for (const part of earlier) yield* pour(part, open.get(whole)!.sink)
      yield* finish(whole)
      yield* whole.staged.commit
    })

    return { isWritten: (path) => homes.has(path), write, commit }
  })
