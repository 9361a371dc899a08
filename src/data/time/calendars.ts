import { refuse } from "../../core/errors/errors.ts"

/** A CF calendar, by its main name. */
export type Calendar = "standard" | "proleptic_gregorian" | "julian" | "noleap" | "all_leap" | "360_day"

/** Year, month and day. */
export type Day = readonly [year: number, month: number, day: number]

/** CF's names and those that models write, in lower case and without blanks, "_" and "-". */
const SPELLINGS: ReadonlyArray<readonly [Calendar, RegExp]> = [
  ["standard", /^(standard|gregorian|)$/],
  ["proleptic_gregorian", /^(prolepticgregorian|gregorianproleptic|proleptic|iso8601)$/],
  ["julian", /^julian$/],
  ["noleap", /^(noleap|365(d|days?)?)$/],
  ["all_leap", /^(allleap|366(d|days?)?)$/],
  ["360_day", /^(360(d|days?)?|thirtydaymonths|uniform30day)$/]
]

/** The main name of a calendar. None, or a blank one, is the standard calendar. */
export const calendarOf = (name: string | undefined): Calendar => {
  const bare = (name ?? "").toLowerCase().replace(/[\s\0_-]/g, "")
  return SPELLINGS.find(([, spelling]) => spelling.test(bare))?.[0] ??
    refuse(`The calendar "${name}" is not known. Use one of ${SPELLINGS.map(([main]) => main).join(", ")}.`)
}

/** These count the same days, by Julian day number, and only name them differently. */
export const isRealWorld = (calendar: Calendar): boolean =>
  calendar === "standard" || calendar === "proleptic_gregorian" || calendar === "julian"

/** As in CF and cftime, year -1 is followed by year 1 in the two historical calendars. */
export const hasYearZero = (calendar: Calendar): boolean => calendar !== "standard" && calendar !== "julian"

/** Calendars without a switch, which count years through zero. */
type Regular = Exclude<Calendar, "standard">

/** The number of 1582-10-15, which followed 1582-10-04. */
const FIRST_GREGORIAN_DAY = 2_299_161
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334]

const leapsBefore = (year: number, every: number): number => Math.ceil(year / every)

const yearStarts: Record<Regular, (year: number) => number> = {
  proleptic_gregorian: (year) =>
    1_721_060 + 365 * year + leapsBefore(year, 4) - leapsBefore(year, 100) + leapsBefore(year, 400),
  julian: (year) => 1_721_058 + 365 * year + leapsBefore(year, 4),
  noleap: (year) => 365 * year,
  all_leap: (year) => 366 * year,
  "360_day": (year) => 360 * year
}

const daysBeforeMonth = (month: number, yearLength: number): number =>
  yearLength === 360 ? 30 * (month - 1) : DAYS_BEFORE_MONTH[month - 1]! + (month > 2 ? yearLength - 365 : 0)

/** The running number of a day. It does not check that the day exists. */
export const numberOfDay = ([year, month, day]: Day, calendar: Calendar): number => {
  const isJulian = year * 10_000 + month * 100 + day < 1582_10_15
  const startOf = yearStarts[calendar !== "standard" ? calendar : isJulian ? "julian" : "proleptic_gregorian"]
  const counted = year < 0 && !hasYearZero(calendar) ? year + 1 : year
  const start = startOf(counted)
  return start + daysBeforeMonth(month, startOf(counted + 1) - start) + day - 1
}

/** The inverse of `numberOfDay`. */
export const dayOfNumber = (number: number, calendar: Calendar): Day => {
  const isJulian = number < FIRST_GREGORIAN_DAY
  const startOf = yearStarts[calendar !== "standard" ? calendar : isJulian ? "julian" : "proleptic_gregorian"]
  let year = Math.floor((number - startOf(0)) * 400 / (startOf(400) - startOf(0)))
  while (startOf(year) > number) year--
  while (startOf(year + 1) <= number) year++
  const yearLength = startOf(year + 1) - startOf(year)
  const dayOfYear = number - startOf(year)
  let month = Math.floor(dayOfYear / 31) + 1
  while (month < 12 && daysBeforeMonth(month + 1, yearLength) <= dayOfYear) month++
  return [
    year <= 0 && !hasYearZero(calendar) ? year - 1 : year,
    month,
    dayOfYear - daysBeforeMonth(month, yearLength) + 1
  ]
}
