import { expect, it } from "@effect/vitest"
import * as FastCheck from "effect/FastCheck"
import { formatForcing, readForcing, readGauge } from "../../examples/gr4j/forcing.ts"
import { withFiles } from "../observations/support.ts"

const csv = "Date,Precip (mm),ETP (mm),Qobs (m3/s),Qobs (mm/day)\n2001-01-13,1.5,2,9,3\n2001-01-14,0,1,9,-1\n"
const saved = (text: string, encoding?: BufferEncoding) => ({ "f.csv": Buffer.from(text, encoding) })

it.each<[string, string, BufferEncoding?]>([
  ["plain", csv],
  ["UTF-16 with CRLF", `\ufeff${csv.replaceAll("\n", "\r\n")}`, "utf16le"],
  ["semicolons and decimal commas", csv.replaceAll(",", ";").replace(".", ",")],
  ["a title and capitals", `Léguer\n\n${csv.toUpperCase()}`, "latin1"],
  ["other columns first, and the day first", "pet,Q,rain,date\n2,3,1.5,13/01/2001\n1,NA,0,14/01/2001"]
])("reads %s", async (_, text, encoding) => {
  expect(await withFiles(saved(text, encoding), readForcing("f.csv"))).toEqual([
    { date: "2001-01-13", rain: 1.5, evaporation: 2 },
    { date: "2001-01-14", rain: 0, evaporation: 1 }
  ])
  expect((await withFiles(saved(text, encoding), readGauge("f.csv", "2001"))).calibration)
    .toMatchObject({ times: [Date.UTC(2001, 0, 13)], values: [3] })
})

it.each([
  ["", "no header"],
  [csv.replace("01-14", "01-15"), "2001-01-15 is not the day after 2001-01-13"],
  [csv.replace("2001-01-13", "soon"), "line 2: not a date"],
  [csv.replace("1.5", ""), "2001-01-13 needs rain"],
  [csv.replace("1.5", "1,5"), "line 2: expected 5 fields"],
  [csv.replace("Precip (mm)", "Precip (in)"), "one rain column"]
])(
  "refuses bad forcing %#",
  (text, message) => expect(withFiles(saved(text), readForcing("f.csv"))).rejects.toThrow(message)
)

it("reads back what it writes", () => {
  const depth = FastCheck.double({ min: 0, max: 1e4, noNaN: true })
  return FastCheck.assert(
    FastCheck.asyncProperty(depth, depth, async (rain, evaporation) => {
      const days = [{ date: "2001-01-01", rain, evaporation }]
      expect(await withFiles(saved(formatForcing(days)), readForcing("f.csv"))).toEqual(days)
    }),
    { seed: 1, numRuns: 30 }
  )
})
