import type { FileSystem } from "@effect/platform/FileSystem"
import type { Either } from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput } from "../../core/errors/errors.ts"
import { isWindows } from "../../core/hooks/windows.ts"
import type { Plan } from "../plan.ts"
import { type Relocate, relocatorOf } from "./command.ts"
import { layoutOf, type Place } from "./layout.ts"
import { makeWindowsRelocator } from "./windowsCommand.ts"

/** What all isolated runs of a plan share. */
export interface Blueprint {
  readonly layout: Place
  readonly relocate: Relocate
}

type Blueprints = WeakMap<Plan, Either<Blueprint, InvalidInput>>

// On Windows, one model may run both on the disk and on /memory.
const forPosix: Blueprints = new WeakMap()
const forWindows: Blueprints = new WeakMap()

/** Worked out once for each plan. */
export const drawBlueprint = (fs: FileSystem, plan: Plan): Either<Blueprint, InvalidInput> => {
  const draw = (): Blueprint => {
    const layout = layoutOf(fs, plan)
    return { layout, relocate: (isWindows(fs) ? makeWindowsRelocator : relocatorOf)(plan, layout) }
  }
  const blueprints = isWindows(fs) ? forWindows : forPosix
  if (!blueprints.has(plan)) blueprints.set(plan, attempt(draw, InvalidInput))
  return blueprints.get(plan)!
}
