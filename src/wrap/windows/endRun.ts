import type { FileSystem } from "@effect/platform/FileSystem"
import type { Effect } from "effect/Effect"
import { type Hook, makeHook } from "../../core/hooks/Hook.ts"

/** Ends the processes of another driver's run by its id, if any are left. `false` if that cannot be known. */
export type EndRun = (id: string) => Effect<boolean>

/** Offered on Windows, which has no /proc in which to look for them. */
export const runEnder: Hook<FileSystem, EndRun | undefined> = makeHook("runEnder", {
  fallback: undefined,
  isInherited: true
})
