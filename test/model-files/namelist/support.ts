import { Either } from "effect"
import * as Nml from "../../../src/model-files/namelist/index.ts"

export type Changes = Record<string, Nml.NamelistChange>

export const read = (text: string | Uint8Array, options?: Nml.NamelistOptions) =>
  Either.getOrThrowWith(Nml.parseNamelist(text, options), (error) => error)

export const patch = (text: string, changes: Changes, options?: Nml.NamelistPatchOptions) =>
  Either.getOrThrowWith(Nml.patchNamelistText(text, changes, options), (error) => error)
