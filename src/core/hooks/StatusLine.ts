import * as Context from "effect/Context"

/** A line of a terminal that can be drawn again and again. */
export interface Terminal {
  readonly columns: () => number
  readonly write: (text: string) => void
}

/** The standard error, where a platform knows it to be a terminal. Optional, so it is no requirement of a batch. */
export class StatusLine extends Context.Reference<StatusLine>()("effect-partialwrap/StatusLine", {
  defaultValue: (): Terminal | undefined => undefined
}) {}
