import { expect, it } from "@effect/vitest"
import * as FastCheck from "effect/FastCheck"
import { formatForcing, parseForcing } from "../../examples/gr4j/forcing.ts"

const csv = "Date,Precip (mm),ETP (mm),Qobs (m3/s),Qobs (mm/day)\n2001-01-01,1.5,2,9,3\n2001-01-02,0,1,9,-9999\n"
const parse = (text: string, encoding?: BufferEncoding) => parseForcing(Buffer.from(text, encoding), "f.csv")

it.each<[string, string, BufferEncoding?]>([
  ["plain", csv],
  ["UTF-16 with CRLF", `\ufeff${csv.replaceAll("\n", "\r\n")}`, "utf16le"],
  ["semicolons and decimal commas", csv.replaceAll(",", ";").replace(".", ",")],
  ["a title and capitals", `Léguer\n\n${csv.toUpperCase()}`, "latin1"],
  ["other columns first", "pet,Q,rain,date\n2,3,1.5,2001-01-01\n1,NA,0,2001-01-02"]
])("reads %s", (_, text, encoding) => {
  expect(parse(text, encoding)).toEqual([
    { date: "2001-01-01", rain: 1.5, evaporation: 2, observed: 3 },
    { date: "2001-01-02", rain: 0, evaporation: 1, observed: NaN }
  ])
})

it.each([
  ["", "no header"],
  [csv.replace("01-02", "01-03"), "line 3: expected the day after 2001-01-01"],
  [csv.replace("2001-01-01", "01/01/2001"), "line 2: expected YYYY-MM-DD"],
  [csv.replace("1.5", ""), "line 2: expected a number"],
  [csv.replace("1.5", "1,5"), "line 2: expected 5 fields"],
  [csv.replace("Precip (mm)", "Precip (in)"), "one rain column in mm/day"]
])("refuses bad forcing %#", (text, message) => {
  expect(() => parse(text)).toThrow(message)
})

it("reads back what it writes", () => {
  const depth = FastCheck.double({ min: 0, max: 1e4, noNaN: true })
  FastCheck.assert(
    FastCheck.property(depth, depth, (rain, evaporation) => {
      const day = { date: "2001-01-01", rain, evaporation, observed: NaN }
      expect(parse(formatForcing([day]))).toEqual([day])
    }),
    { seed: 1 }
  )
})
