import { FileSystem } from "@effect/platform/FileSystem"
import { Effect } from "effect"
import { layer } from "../../src/node.ts"

/** Runs `use` on a temporary file with the given content. */
export const withFile = <A, E>(
  content: string | Uint8Array,
  use: (file: string, fs: FileSystem, folder: string) => Effect.Effect<A, E, FileSystem>
) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem
    const folder = yield* fs.makeTempDirectoryScoped()
    const file = `${folder}/file.txt`
    yield* fs.writeFile(file, Buffer.from(content))
    return yield* use(file, fs, folder)
  }).pipe(Effect.scoped, Effect.provide(layer), Effect.runPromise)

/** The bytes of a file after `edit`. */
export const edited = <E>(content: string | Uint8Array, edit: (file: string) => Effect.Effect<void, E, FileSystem>) =>
  withFile(content, (file, fs) => edit(file).pipe(Effect.andThen(fs.readFile(file)), Effect.map((b) => Buffer.from(b))))
