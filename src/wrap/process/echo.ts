const LONGEST_LINE = 16_384

export interface Echo {
  readonly add: (chunk: Uint8Array) => void
  readonly flush: () => void
}

/** Prints chunks of bytes as whole lines, since a console ends each call with a line break. */
export const makeEcho = (print: (lines: string) => void): Echo => {
  const decoder = new TextDecoder()
  let pending = ""
  const flush = (): void => {
    if (pending !== "") print(pending)
    pending = ""
  }
  const add = (chunk: Uint8Array): void => {
    pending += decoder.decode(chunk, { stream: true })
    const end = pending.lastIndexOf("\n")
    if (end >= 0) print(pending.slice(0, end))
    pending = pending.slice(end + 1)
    if (pending.length > LONGEST_LINE) flush()
  }
  return { add, flush }
}
