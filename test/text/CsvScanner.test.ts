import { expect, it } from "@effect/vitest"
import { FastCheck as fc } from "effect"
import { CsvScanner } from "../../src/text/CsvScanner.ts"

const scan = (text: string) => {
  const scanner = new CsvScanner(text, ",")
  const rows = []
  for (; !scanner.isAtEnd; scanner.skipLineEnds()) {
    const row = []
    do {
      if (!scanner.readCell()) return undefined
      row.push(scanner.quoted ?? scanner.bare)
    } while (scanner.takeSeparator())
    rows.push(row)
  }
  return rows
}

it("gives back any cells, with any line ends", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a ,"\n\r\t') })
  const rows = fc.array(fc.array(cell, { minLength: 2 }))
  const spell = (text: string) => /[,"\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
  const property = fc.property(rows, fc.constantFrom("\n", "\r\n", "\r"), (table, end) => {
    expect(scan(table.map((row) => row.map(spell).join()).join(end))).toEqual(table)
  })
  fc.assert(property, { seed: 1 })
})

it("tells a quote that is never closed", () => expect(scan('a,"b""\n')).toBeUndefined())
