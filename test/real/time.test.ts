import { expect, it } from "@effect/vitest"
import { spawnSync } from "node:child_process"
import { convertTimes, fromDate, julianDates, parseTimeUnits, toDate } from "../../src/data/time/index.ts"

const cftime = <A>(script: string): Array<A> => {
  const prelude = "import cftime, json, random, warnings\nwarnings.simplefilter('ignore')\nrandom.seed(1)\nrows = []\n"
  const calendars =
    "calendars = 'standard gregorian proleptic_gregorian julian noleap 365_day all_leap 366_day 360_day'"
  const { status, stderr, stdout } = spawnSync(
    "/usr/bin/python3",
    ["-c", `${prelude}${calendars}.split()\n${script}\nprint(json.dumps(rows))`],
    { encoding: "utf8", maxBuffer: 1e8 }
  )
  if (status !== 0) throw new Error(`cftime did not run. On Debian: apt-get install python3-cftime\n${stderr}`)
  return JSON.parse(stdout)
}

it("dates and values agree with cftime in every calendar", () => {
  const rows = cftime<[string, string, number, Array<number>]>(`
origins = ['1-1-1', '850-3-4 5:6:7', '1582-10-04', '1582-10-15T12:00:00Z', '-500-02-28', '1900-01-01 00:00:00 UTC',
           '1992-10-08 15:15:42.5 -06:00', '2000-02-28 23:00 +05:30']
for calendar in calendars:
  steps = {'days': 1, 'hours': 24, 'minutes': 1440, 'seconds': 86400, 'milliseconds': 86400000}
  if calendar == '360_day': steps['months'] = 1 / 30
  if calendar == 'noleap': steps['common_years'] = 1 / 365
  for origin in origins:
    for step, per_day in steps.items():
      for span in [3, 400, 40000, 1000000] * 5:
        units = f'{step} since {origin}'
        value = round(random.uniform(-span, span) * per_day) + (0 if step == 'milliseconds' else random.randrange(8) / 8)
        d = cftime.num2date(value, units, calendar)
        rows.append([units, calendar, value, [d.year, d.month, d.day, d.hour, d.minute, d.second + d.microsecond / 1e6]])`)
  expect(rows).toHaveLength(7520)
  const wrong = rows.filter(([units, calendar, value, [year, month, day, hour, minute, second]]) => {
    const timeUnits = parseTimeUnits(units, calendar)!
    const ours = toDate(value, timeUnits)
    return Object.values({ ...ours, second: 0 }).join() !== [year, month, day, hour, minute, 0].join()
      || Math.abs(ours.second - second) > 1e-9
      || fromDate({ year, month, day, hour, minute, second }, timeUnits) !== value
  })
  expect(wrong.slice(0, 5)).toEqual([])
})

it("the same dates exist as in cftime", () => {
  const rows = cftime<[string, number, number, number, boolean]>(`
for calendar in calendars:
  for year in [-401, -101, -5, -4, -1, 1, 4, 100, 1500, 1582, 1600, 1700, 2000, 2001]:
    for month in range(1, 13):
      for day in [4, 5, 14, 15, 28, 29, 30, 31]:
        try: exists = bool(cftime.datetime(year, month, day, calendar=calendar))
        except ValueError: exists = False
        rows.append([calendar, year, month, day, exists])`)
  const exists = (calendar: string, year: number, month: number, day: number) => {
    try {
      return Number.isFinite(fromDate({ year, month, day }, parseTimeUnits("days since 1-1-1", calendar)!))
    } catch {
      return false
    }
  }
  expect(rows).toHaveLength(12_096)
  expect(rows.filter(([calendar, year, month, day, theirs]) => exists(calendar, year, month, day) !== theirs)).toEqual(
    []
  )
})

it("Julian dates agree with cftime", () => {
  const rows = cftime<[string, number, number]>(`
for calendar in ['standard', 'julian', 'proleptic_gregorian'] * 200:
  hours = random.randrange(-5000000, 5000000) * 3
  rows.append([calendar, hours, float(cftime.num2date(hours, 'hours since 1500-1-1', calendar).toordinal(fractional=True))])`)
  const ours = rows.map(([calendar, hours]) =>
    convertTimes([hours], parseTimeUnits("hours since 1500-1-1", calendar)!, julianDates)[0]
  )
  expect(ours).toEqual(rows.map((row) => row[2]))
})
