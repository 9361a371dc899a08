import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { resolveIn } from "../files/paths.ts"

/** A wrapper's `cwd`, while its writer and reader run. */
export class ModelFolder extends Context.Reference<ModelFolder>()("effect-partialwrap/ModelFolder", {
  defaultValue: (): string | undefined => undefined
}) {}

/** A file that a ready-made writer or reader was given, such as a template: like all names, it is relative to `cwd`. */
export const inModelFolder = (path: string): Effect.Effect<string> =>
  Effect.map(ModelFolder, (cwd) => resolveIn(cwd, path))
