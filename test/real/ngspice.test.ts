import { FileSystem } from "@effect/platform/FileSystem"
import { expect, it } from "@effect/vitest"
import { exeWrapper, subParamsJa } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import * as Effect from "effect/Effect"
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { folderWith } from "../examples/support.ts"
import { requireProgram } from "./support.ts"

const netlist = `Voltage divider
V1 in 0 DC #JA0000#
R1 in out #JA0001#
R2 out 0 #JA0002#
.control
set numdgt=12
op
print v(out) > voltage.txt
quit
.endc
.end
`

const readVoltage = (file: string) =>
  FileSystem.pipe(
    Effect.flatMap((fs) => fs.readFileString(file)),
    Effect.map((text) => Number(/v\(out\) = (\S+)/.exec(text)?.[1]))
  )

it.live("ngspice gives the voltage of a divider twice in a row, and the template survives", () =>
  Effect.gen(function*() {
    const cwd = folderWith({ "divider.cir": netlist })
    const divider = exeWrapper({
      command: [requireProgram("ngspice"), "-b", "divider.cir"],
      cwd,
      parameterFile: "divider.cir",
      parameterWriter: subParamsJa,
      outputFile: "voltage.txt",
      outputReader: readVoltage
    })
    for (const [volts, r1, r2] of [[12, 1000, 2200], [-5, 4.7e4, 330]]) {
      expect(yield* divider([volts, r1, r2])).toBeCloseTo(volts * r2 / (r1 + r2), 9)
      expect(readFileSync(join(cwd, "divider.cir"), "utf8")).toBe(netlist)
      expect(readdirSync(cwd)).toEqual(["divider.cir"])
    }
  }).pipe(Effect.provide(NodePlatform.layer)))
