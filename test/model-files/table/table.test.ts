import { expect, it } from "@effect/vitest"
import { FastCheck } from "effect"
import { parseNumberBytes } from "../../text/parseNumberBytes.ts"
import { read } from "./support.ts"

it.each([
  "t,q\n1,1.5\n2,-2\n",
  "Run 3 of 4\n\n T   Q \r\n[d] [mm]\r1 .15D1\n# note\n2 -2",
  "t \x1b[1mq\x1b[0m\n1 1.5\n2 -2\n",
  "# title\n# t q\n1 1.5\n2 -2\n",
  "sep=;\nt;q;\n1;1,5;\n;;\n2;-2;\n",
  'Title,,\nn,t,q\n"a,\nb",1,"1.5"\nc,,-2\n',
  Buffer.from("\ufefft\tq\n\t1,5\n2\t-2\n", "utf16le"),
  Buffer.from("é,q\n1,1.5\n2,-2\n", "latin1")
])("reads form %#", (content) => expect(read(content)).toEqual([[1.5, -2]]))

it("gives NaN for what is missing, and infers text", () => {
  expect(read("d,q\na,\nb,NA\nc,-99.0\ne,1\n", { missing: [-99] })).toEqual([["a", "b", "c", "e"], [NaN, NaN, NaN, 1]])
  expect(read('t,q\n1,"1,234.5"\n', { thousands: "," })).toEqual([[1], [1234.5]])
})

it.each([
  ["t q\n1 ****\n2 3\n", "line 2: a Fortran field overflowed"],
  ["t,q\n1,2\n3\n4,5\n", "line 3: expected 2 fields"],
  ["t,q\n1,2,3\n4,5\n", "line 2: expected 2 fields"],
  ['t,q\n1,"1,234"\n', "thousands"],
  ["q\n1,5\n2,5\n", "decimal"],
  ["t,q\n1,2\n2,3\nTotal,5\n", "line 4: a summary"],
  ["q,q\n1,2\n", "ambiguous"],
  ["time,qq\n1,2\n", '"qq"'],
  ["q\n1.0e+01\n1.0e+01\n1.0e+01\n1.0e+0", "cut short"]
])("refuses %j", (content, message) => expect(() => read(content)).toThrow(message))

it("does not take a damaged first row for the header", () => {
  expect(() => read("n,q\na,bad\nb,1\nc,2\n", { columns: [1] })).toThrow("line 2: ambiguous")
})

it.each(["utf8", "utf16le"] as const)("loses no row between pieces of %s", (encoding) => {
  const values = Array.from({ length: 90_000 }, (_, row) => row / 7)
  const [found] = read(Buffer.from(`t,q\r\n${values.map((value) => `1,${value}\r\n`).join("")}`, encoding))
  expect(found.join()).toBe(values.join())
})

it("rounds long numbers as Number does", () => {
  const digits = FastCheck.bigInt(0n, 10n ** 19n)
  FastCheck.assert(
    FastCheck.property(
      digits,
      FastCheck.integer({ min: -330, max: 300 }),
      FastCheck.double(),
      (whole, power, x) =>
        [`${whole}e${power}`, `${whole}`, x.toExponential(18)].every((text) =>
          Object.is(parseNumberBytes(Buffer.from(text), 0, text.length), Number(text))
        )
    ),
    { seed: 1, numRuns: 5000 }
  )
})
