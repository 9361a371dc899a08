import { type Hook, makeHook } from "./Hook.ts"

/** A line of a terminal that can be drawn again and again. */
export interface Terminal {
  readonly columns: () => number
  readonly write: (text: string) => void
}

/** The standard error, where a `Platform` knows it to be a terminal. */
export const statusLine: Hook<object, Terminal | undefined> = makeHook("statusLine", {
  fallback: undefined,
  isInherited: true
})
