// Times that doubles would round, such as xarray's nanoseconds. They are converted as whole nanoseconds, in bigints.
import { refuse } from "../../core/errors/errors.ts"
import { numbersOf } from "../array/convert.ts"
import { isBig, isMissingAt, NOT_A_TIME } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { convertTimes, parseTimeUnits, type TimeUnits } from "../time/index.ts"

/** Values, and the units in which they count time. */
export interface Times {
  readonly data: NdArray
  readonly units: TimeUnits
}

/** The usual steps in nanoseconds, from the longest down. */
const STEPS = {
  days: 86_400_000_000_000n,
  hours: 3_600_000_000_000n,
  minutes: 60_000_000_000n,
  seconds: 1_000_000_000n,
  milliseconds: 1_000_000n,
  microseconds: 1000n,
  nanoseconds: 1n
}

/** The digits of a second that `TimeUnits` keeps, and then those of the nanoseconds. */
const FRACTION = /(:\d\d[.,]\d{6})(\d{1,3})\d*/
const STEP_NAME = /^[^\s@]+/

/** The time that 0 stands for, in nanoseconds from day 0 of the calendar. */
const findOrigin = ({ calendar, units }: TimeUnits): bigint => {
  const { day, microsecond } = parseTimeUnits(units.replace(FRACTION, "$1"), calendar)!.origin
  const nanosecond = BigInt(FRACTION.exec(units)?.[2].padEnd(3, "0") ?? 0)
  return BigInt(day) * STEPS.days + BigInt(Math.round(microsecond)) * STEPS.microseconds + nanosecond
}

/** The roundest number of nanoseconds that a double cannot be told from: 1/24 of a day is one hour. */
const countNanoseconds = (value: number, step: number): bigint => {
  if (!Number.isFinite(value)) refuse(`${value} is not a time. If it marks a missing one, leave it out first.`)
  const whole = Math.trunc(value)
  const rest = (value - whole) * step
  const blur = Math.abs(value) * Number.EPSILON * step
  const isClose = (grain: number): boolean => Math.abs(Math.round(rest / grain) * grain - rest) <= blur
  const grain = [STEPS.seconds, STEPS.milliseconds, STEPS.microseconds].map(Number).find(isClose) ?? 1
  return BigInt(whole) * BigInt(step) + BigInt(Math.round(rest / grain) * grain)
}

/** Each time in nanoseconds from `origin`. `undefined` where it is missing, or is xarray's NaT. */
const listNanoseconds = ({ data, units }: Times, origin: bigint): Array<bigint | undefined> => {
  const shift = findOrigin(units) - origin
  const step = BigInt(units.step)
  return Array.from(data.data as ArrayLike<number | bigint>, (value, at) => {
    if (isMissingAt(data, at) || value === NOT_A_TIME) return undefined
    return shift + (typeof value === "bigint" ? value * step : countNanoseconds(value, units.step))
  })
}

/** Whether times in 64-bit integers would be others once they are doubles in `target`. */
export const wouldRound = (times: Times, target: TimeUnits): boolean => {
  const { data, units } = times
  if (!isBig(data.dtype)) return false
  const doubles = numbersOf(data)
  const converted = convertTimes(doubles, units, target)
  return listNanoseconds(times, findOrigin(target)).some((exact, at) => {
    if (exact === undefined) return !isMissingAt(data, at)
    return BigInt(doubles[at]) !== data.data[at] || countNanoseconds(converted[at], target.step) !== exact
  })
}

/** `dated` with the longest step, up to that of `first`, in which all times are whole, if they then fit 64 bits. */
const tryDate = (all: ReadonlyArray<Times>, first: TimeUnits, dated: TimeUnits): TimeUnits | undefined => {
  const origin = findOrigin(dated)
  const counts = all.flatMap((times) => listNanoseconds(times, origin))
  const [name, step] = Object.entries(STEPS).find(([, step]) =>
    step <= first.step && counts.every((count = 0n) => count % step === 0n)
  )!
  const fits = counts.every((count = 0n) => count / step > NOT_A_TIME && count / step < -NOT_A_TIME)
  if (!fits) return undefined
  return Number(step) === dated.step
    ? dated
    : parseTimeUnits(dated.units.trim().replace(STEP_NAME, name), dated.calendar)
}

/** Units as like `first` as can be, in which all the times are 64-bit integers. Throws `InvalidInput`. */
export const findExactUnits = (all: ReadonlyArray<Times>, first: TimeUnits): TimeUnits => {
  const candidates = new Map([first, ...all.map(({ units }) => units)].map((units) => [units.units, units]))
  for (const dated of candidates.values()) {
    const found = tryDate(all, first, dated)
    if (found !== undefined) return found
  }
  return refuse("The times span too long for 64-bit integers in the step that they need. Round them first.")
}

/** The times as `int64` in units from `findExactUnits`. */
export const convertExactly = (times: Times, target: TimeUnits): NdArray => {
  const step = BigInt(target.step)
  const counts = listNanoseconds(times, findOrigin(target))
  const data = BigInt64Array.from(counts, (count) => count === undefined ? NOT_A_TIME : count / step)
  const gaps = times.data.isMissing().data as Uint8Array
  return new NdArray({ dtype: "int64", shape: times.data.shape, data, missing: gaps.includes(1) ? gaps : undefined })
}
