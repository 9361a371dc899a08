import { formatTime } from "../../data/time/milliseconds.ts"
import type { Dating } from "../../data/time/TimeAxis.ts"

const isRising = (times: ReadonlyArray<number>): boolean => times.every((time, at) => at === 0 || time > times[at - 1])

/** A simulated series in order of time, with a cursor that makes a sweep over sorted observations linear. */
export class Timeline {
  readonly times: ReadonlyArray<number>
  /** NaN where the output has two different values for one time. */
  readonly values: ReadonlyArray<number>
  private readonly disputed = new Set<number>()
  private readonly dating: Dating | undefined
  private cursor = 0

  constructor(times: ReadonlyArray<number>, values: ReadonlyArray<number>, dating: Dating | undefined) {
    this.dating = dating
    this.times = times
    this.values = values
    if (isRising(times)) return

    const sorted = { times: [] as Array<number>, values: [] as Array<number> }
    for (const row of Array.from(times.keys()).sort((one, other) => times[one] - times[other])) {
      const last = sorted.times.length - 1
      if (times[row] !== sorted.times[last]) {
        sorted.times.push(times[row])
        sorted.values.push(values[row])
      } else if (!Object.is(values[row], sorted.values[last])) {
        this.disputed.add(last)
        sorted.values[last] = NaN
      }
    }
    this.times = sorted.times
    this.values = sorted.values
  }

  /** The position of the first time that is not before `time`. */
  seek(time: number): number {
    const { times } = this
    let at = this.cursor
    while (at > 0 && times[at - 1] >= time) at--
    while (at < times.length && times[at] < time) at++
    return this.cursor = at
  }

  /** The time at a position, for a message. */
  format(at: number): string {
    return this.dating === undefined ? String(this.times[at]) : formatTime(this.times[at], this.dating.calendar)
  }

  /** Why nothing lies just before this position. */
  explainGap(at: number): string {
    if (at === 0) return `the output starts at ${this.format(0)}`
    if (at === this.times.length) return `the output ends at ${this.format(at - 1)}`
    return `the output goes from ${this.format(at - 1)} to ${this.format(at)}`
  }

  /** Why the values from `first` up to `stop` give no number. */
  explainValues(first: number, stop: number): string {
    let at = first
    while (at < stop - 1 && Number.isFinite(this.values[at])) at++
    return this.disputed.has(at)
      ? `the output has different values for ${this.format(at)}. Set its reader's site if it holds several series`
      : `the output is ${this.values[at]} at ${this.format(at)}`
  }
}
