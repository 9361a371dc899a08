import { expect, it } from "@effect/vitest"
import {
  exeWrapper,
  standardTimeSeriesReader,
  subParamsJa,
  subParamsNames,
  subParamsNamesCase
} from "effect-partialwrap"
import { derivedIdentity } from "../../../src/core/model/identity.ts"
import { standard } from "../../wrap/standard.ts"

// Users' journals hold these. If one changes, those journals are refused.
it("keeps the identities of models built from the library's own parts", async () => {
  const variations = [
    {},
    { outputReader: standardTimeSeriesReader },
    { parameterWriter: subParamsJa },
    { parameterWriter: subParamsNames, writerArgs: [["k"]] },
    { parameterWriter: subParamsNamesCase, writerArgs: [["k"]] }
  ]
  const identities = await Promise.all(
    variations.map((options) => derivedIdentity(exeWrapper({ ...standard, ...options })))
  )
  expect(new Set(identities).size).toBe(variations.length)
  expect(identities).toMatchInlineSnapshot(`
    [
      "derived-9c0f1924cb8038bcd07923d57c4b8899",
      "derived-4f4e9c7dfcecd363b3867348ec6c89a3",
      "derived-0065692318a52aa7c260854100fea3d1",
      "derived-3e20b3bb31549e55428902324a277b21",
      "derived-a96be72f0afcdd73b8805ffa8bac3269",
    ]
  `)
})
