import { DAY, HOUR, MINUTE, SECOND } from "./dates.ts"

/** The time of day and the zone that follow a date. It is not yet checked that the time exists. */
export interface Clock {
  readonly hour: number
  readonly minute: number
  readonly second: number
  /** What its last field counts, in microseconds. A day if there is no time. */
  readonly precision: number
  /** How far it is ahead of UTC, in microseconds, if it states a zone. */
  readonly offset: number | undefined
}

const CLOCK = /^(?: ?[T_] ?|,? )(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d*))?)?)?(?![\d:.])(?: ?([AP])\.?M\.?)?/
const PACKED_CLOCK = /^[T ](\d\d)(\d\d)(?:(\d\d)(?:\.(\d*))?)?(?!\d)/
// UDUNITS lets the sign of an offset go, as in "00:00:00 0:00".
const ZONE = /^ ?(?:Z|UTC?|GMT)?(?:(?: ?([+-])| )(\d\d?)(?::(\d\d?)|(\d\d))?)?$/

const MIDNIGHT: Clock = { hour: 0, minute: 0, second: 0, precision: DAY, offset: undefined }

/** How far a zone such as `UTC` or `+01:00` is ahead of UTC, in microseconds. NaN for any other text. */
export const scanZone = (text: string): number => {
  const match = ZONE.exec(text)
  if (match === null) return NaN
  const [, sign, hourText, minuteText, packedMinuteText] = match
  const hours = Number(hourText ?? 0)
  const minutes = Number(minuteText ?? packedMinuteText ?? 0)
  if (hours > 23 || minutes > 59) return NaN
  // The last field of "1992-03-01 06 15" is not clearly a zone.
  if (sign === undefined && minuteText === undefined && hours + minutes > 0) return NaN
  const offset = hours * HOUR + minutes * MINUTE
  return sign === "-" ? 0 - offset : offset
}

const findPrecision = ([, hour, minute, second, fraction]: ReadonlyArray<string | undefined>): number => {
  if (second !== undefined) return SECOND / 10 ** (fraction?.length ?? 0)
  if (minute !== undefined) return MINUTE
  return hour === undefined ? DAY : HOUR
}

const countFromMidnight = (hour: number, half: string | undefined): number => {
  if (half === undefined) return hour
  return hour > 12 ? NaN : hour % 12 + (half === "P" ? 12 : 0)
}

/** Reads all that follows a date, in capitals and with single spaces. `undefined` if that is no time or zone. */
export const scanClock = (text: string): Clock | undefined => {
  if (text === "") return MIDNIGHT
  // The end of "1992-03-01-06:00" may be a time or a zone.
  if (text.startsWith("-")) return undefined
  const fields: ReadonlyArray<string | undefined> = CLOCK.exec(text) ?? PACKED_CLOCK.exec(text) ?? [""]
  const zone = text.slice(fields[0]!.length)
  const offset = zone === "" ? undefined : scanZone(zone)
  const hour = countFromMidnight(Number(fields[1] ?? 0), fields[5])
  if (Number.isNaN(offset) || Number.isNaN(hour)) return undefined
  const second = Number(fields[4] === undefined ? fields[3] ?? 0 : `${fields[3]}.${fields[4]}`)
  return { hour, minute: Number(fields[2] ?? 0), second, precision: findPrecision(fields), offset }
}

/** Whether it is 24:00, the end of the day that is written before it. */
export const endsDay = ({ hour, minute, second }: Clock): boolean => hour === 24 && minute === 0 && second === 0
