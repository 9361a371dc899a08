// A parameter file that changes during a run was changed by the program, or by someone else, as when an editor saves
// it. What the program did in earlier runs tells which.
import type { Plan } from "../plan.ts"

/** What one program does to its parameter files. */
export class Habits {
  /** Absent while unknown. Once `false`, it stays so, and a program that changes a file now and then costs one repeat. */
  private readonly leavesAlone = new Map<string, boolean>()

  /** Takes it that the program leaves `file` alone, unless it is known not to. */
  presumeLeftAlone(file: string): void {
    if (!this.leavesAlone.has(file)) this.leavesAlone.set(file, true)
  }

  /** Notes that `file` changed during a run, and says whether that was unlike the program. */
  noteChange(file: string): boolean {
    const isUnlike = this.leavesAlone.get(file) === true
    if (isUnlike) this.leavesAlone.delete(file)
    else this.leavesAlone.set(file, false)
    return isUnlike
  }
}

const known = new WeakMap<Plan, Habits>()

export const recallHabits = (plan: Plan): Habits => {
  if (!known.has(plan)) known.set(plan, new Habits())
  return known.get(plan)!
}
