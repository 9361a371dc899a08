import { expect } from "@effect/vitest"
import { Effect } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import { describeOn } from "../../support/describeOn.ts"
import "fmin"
import { levenbergMarquardt } from "ml-levenberg-marquardt"
import { folderWith } from "../../support/machine.ts"
import { shellModel } from "./fixtures/shellModel.ts"

// Under Node, fmin exports nothing and sets a global.
declare const fmin: { nelderMead: (f: (x: Array<number>) => number, x0: Array<number>) => { x: Array<number> } }

describeOn(NodePlatform.layer, "an optimiser from npm drives an executable", (test) => {
  test("fmin finds the minimum of Rosenbrock's function", () =>
    Effect.map(folderWith(), (cwd) => {
      const script = `awk '{ printf "%.17g", (1 - $1)^2 + 100 * ($2 - $1^2)^2 }' in > out`
      const f = NodePlatform.toSyncFunction((x) => Effect.map(shellModel(cwd, script)(x), ([value]) => value))
      const { x } = fmin.nelderMead(f, [-1.2, 1])
      expect([x[0], x[1]]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)])
    }), 90_000)

  test("ml-levenberg-marquardt fits a decay", () =>
    Effect.map(folderWith(), (cwd) => {
      const script = `awk '{ for (t = 0; t < 6; t++) printf "%.17g\\n", $1 * exp(-$2 * t) }' in > out`
      const f = NodePlatform.toSyncFunction(shellModel(cwd, script))
      const times = [0, 1, 2, 3, 4, 5]
      const { parameterValues } = levenbergMarquardt({ x: times, y: times.map((t) => 3 * Math.exp(-0.4 * t)) }, (x) => {
        const series = f(x)
        return (t) => series[t]
      }, { initialValues: [1, 0.1], gradientDifference: 1e-6, errorTolerance: 1e-12 })
      expect(parameterValues).toEqual([expect.closeTo(3, 4), expect.closeTo(0.4, 4)])
    }), 90_000)
})
