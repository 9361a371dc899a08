import { describe, it } from "@effect/vitest"
import { Effect, type Layer, type Scope } from "effect"

/**
 * A suite whose tests get a layer, a scope and the real clock. The `layer` of @effect/vitest would do, but it rebinds the
 * shared `it`, and so changes the tests of the files that run after it in the same process.
 */
export const describeOn = <R>(layer: Layer.Layer<R>, name: string, suite: (test: Test<R>) => void) => {
  const provided = <Args extends Array<unknown>>(body: Body<Args, R>) => (...args: Args) =>
    Effect.provide(body(...args), layer)
  const test = (title: string, body: Body<[], R>, timeout?: number) => it.scopedLive(title, provided(body), timeout)
  const each = <A>(cases: ReadonlyArray<A>) => (title: string, body: Body<[A], R>, timeout?: number) =>
    it.scopedLive.each(cases)(title, provided(body), timeout)
  describe(name, () => suite(Object.assign(test, { each })))
}

type Body<Args extends Array<unknown>, R> = (...args: Args) => Effect.Effect<unknown, unknown, R | Scope.Scope>

interface Test<R> {
  (title: string, body: Body<[], R>, timeout?: number): void
  each<A>(cases: ReadonlyArray<A>): (title: string, body: Body<[A], R>, timeout?: number) => void
}
