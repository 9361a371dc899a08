import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as Memory from "effect-partialwrap/memory"
import { readColumn } from "../../../src/model-files/table/index.ts"
import { encode } from "../../../src/text/encoding.ts"
import { parse, read } from "./support.ts"

it.each([["cp1251", "расход", "Волга"], ["gbk", "流量", "长江"], ["cp932", "流量", "ポンプ"]] as const)(
  "names encoding for %s, and reads it when told",
  (encoding, name, site) => {
    const header = encode(`t|${name}\n1|2\n`, encoding)
    const cell = encode(`site|q\n${site}|2\n`, encoding)
    expect(() => parse(header)).toThrow("Set encoding")
    expect(() => read(header, { columns: [name] })).toThrow("Set encoding")
    expect(() => parse(cell, { columns: [0], text: [0] })).toThrow(/line 2: /)
    expect(read(header, { columns: [name], encoding })).toEqual([[2]])
    expect(read(cell, { encoding })).toEqual([[site], [2]])
  }
)

it("names encoding for a stray byte in UTF-8, also far down", () => {
  const stray = (before: string, after: string) =>
    Buffer.concat([Buffer.from(before), Buffer.of(0xb0), Buffer.from(after)])
  expect(() => parse(stray("Débit,T ", "C\n1,2\n"))).toThrow(/stray byte.*encoding/)
  expect(() => parse(stray(`site,q\n${"a,1\n".repeat(2000)}Léguer `, ",2\n"))).toThrow(/line 2002: .*stray byte/)
})

it("reads Western text without being told", () => {
  expect(parse(encode("Débit (m³/s);T (°C)\n1;2\n", "windows-1252")).names).toEqual(["Débit (m³/s)", "T (°C)"])
})

it.effect("gives numbers whatever the text around them is in", () =>
  Effect.gen(function*() {
    expect([yield* readColumn("a.csv", 1), yield* readColumn("a.csv", "t")]).toEqual([[2], [1]])
  }).pipe(Effect.provide(Memory.layer({ files: { "a.csv": encode("# Волга\nt,расход\n1,2\n", "cp1251") } }))))
