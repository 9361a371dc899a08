import { describe, expect, it } from "@effect/vitest"
import { splice } from "../../src/model-files/splice.ts"
import { canonicalEncoding, decode, encode, type TextEncoding, whyGarbled } from "../../src/text/encoding.ts"

/** The bytes are those of iconv. */
const FOREIGN: Array<[TextEncoding, string, string]> = [
  ["cp1251", "Расход", "d0e0f1f5eee4"],
  ["koi8-r", "Уровень", "f5d2cfd7c5ced8"],
  ["cp866", "Температура", "92a5acafa5e0a0e2e3e0a0"],
  ["cp1250", "Przepływ", "50727a6570b37977"],
  ["iso-8859-2", "Měsíc", "4dec73ed63"],
  ["cp1253", "Παροχή", "d0e1f1eff7de"],
  ["cp1254", "Yağış", "5961f0fdfe"],
  ["cp1255", "ספיקה", "f1f4e9f7e4"],
  ["cp1256", "تدفق", "cacfddde"],
  ["cp874", "ปริมาณ", "bbc3d4c1d2b3"],
  ["gbk", "流量", "c1f7c1bf"],
  ["gb18030", "水位ñ", "cbaecebb81308a39"],
  ["big5", "溫度", "b7c5abd7"],
  ["cp932", "流量表ｱ", "97ac97ca955cb1"],
  ["euc-jp", "降水量", "b9dfbfe5cecc"],
  ["euc-kr", "강수량", "b0adbcf6b7ae"]
]

describe("code pages", () => {
  it.each([
    ["CP1251", "windows-1251"],
    ["cp932", "shift_jis"],
    ["Shift-JIS", "shift_jis"],
    ["Latin1", "windows-1252"],
    ["UTF8", "utf-8"],
    ["GB2312", "gbk"]
  ])("takes %s for %s", (name, label) => expect(canonicalEncoding(name)).toBe(label))

  it("lists the encodings for a name that it does not know", () => {
    expect(() => canonicalEncoding("ebcdic")).toThrow(/encoding must be one of utf-8, .*gbk.*not "ebcdic"/)
  })

  it.each(FOREIGN)("reads and writes %s", (encoding, text, hex) => {
    expect(decode(Buffer.from(hex, "hex"), encoding).text).toBe(text)
    expect(Buffer.from(encode(text, encoding)).toString("hex")).toBe(hex)
  })

  it("refuses to write a character that the code page lacks", () => {
    expect(() => encode("é", "cp1251")).toThrow(/"é" cannot be written to a Windows-1251 file/)
  })

  it.each<TextEncoding>(["utf-8", "cp1251", "cp1253", "gbk", "gb18030", "big5", "cp932", "euc-jp", "euc-kr"])(
    "keeps any bytes around an edit in %s",
    (encoding) => {
      let seed = 1
      const randomByte = () => (seed = seed * 48271 % 2147483647) % 208 + 48
      const noise = () => Buffer.from(Array.from({ length: 12 }, randomByte))
      for (let round = 0; round < 200; round++) {
        const [before, between, after] = [noise(), noise(), noise()]
        const around = (word: string) =>
          Buffer.concat([Buffer.from("x "), before, Buffer.from(word), between, Buffer.from(word), after])
        const bytes = around(" # ")
        const decoded = decode(bytes, encoding)
        const edits = Array.from(decoded.text.matchAll(/#/g), ({ index }) => ({
          start: index,
          end: index + 1,
          text: "1.5"
        }))
        expect(Buffer.from(splice(bytes, decoded, edits))).toEqual(around(" 1.5 "))
      }
    }
  )
})

describe("whyGarbled", () => {
  const WESTERN = "Débit|Müller|°C|m³/s|µg|Ærø|São João|Þórshöfn|±|“Q” – l’été…|«\xa0créée\xa0»|Größe|‰VSMOW|10³m³|" +
    "m²·s¯¹|mean±sd|5 €|Å|Ø 20|¿Año?|informações|Hämeenkyrö|Sørvágur|töö|þýðing|1º|½|2×3|à|città|Å²|µS/cm|„groß“"

  it.each(WESTERN.split("|"))("accepts %s in Windows-1252 and in Unicode", (text) => {
    for (const encoding of ["windows-1252", "utf-8", "utf-16le"] as const) {
      expect(whyGarbled(encode(text, encoding))).toBeUndefined()
    }
  })

  it.each(FOREIGN)("names encoding for %s, alone and above many units", (_, __, hex) => {
    const cell = Buffer.from(hex, "hex")
    const rows = Array.from({ length: 500 }, (_, at) => `\n${at / 8}°C`).join("")
    expect(whyGarbled(cell)).toMatch(/et encoding to .*the file.s/)
    expect(whyGarbled(Buffer.concat([cell, Buffer.from(rows, "latin1")]))).toMatch(/another code page/)
  })

  it.each(["Débit", "m³/s", "Расход", "流量", "Öl", "\ufeffQ"])("sees a stray byte after %s in UTF-8", (text) => {
    const bytes = Buffer.concat([Buffer.from(text), Buffer.from(" 5°C", "latin1")])
    expect(whyGarbled(bytes)).toMatch(/UTF-8.* a stray byte.*encoding/)
  })
})
