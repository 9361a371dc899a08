import { refuse } from "../../core/errors/errors.ts"

const LONGEST_PATTERN = 1024

/** A test of one character, or `*`. */
type Token = ((character: string) => boolean) | "*"

const setOf = (members: ReadonlyArray<string>, isNegated: boolean): Token => {
  const codes = members.map((member) => member.codePointAt(0)!)
  const ranges: Array<readonly [number, number]> = []
  for (let at = 0; at < codes.length; at++) {
    const isRange = members[at + 1] === "-" && at + 2 < codes.length
    ranges.push([codes[at], codes[isRange ? at += 2 : at]])
  }
  return (character) => {
    const code = character.codePointAt(0)!
    return ranges.some(([low, high]) => low <= code && code <= high) !== isNegated
  }
}

const tokensOf = (pattern: ReadonlyArray<string>): Array<Token> => {
  const tokens: Array<Token> = []
  for (let at = 0; at < pattern.length; at++) {
    const sign = pattern[at]
    const start = at + (pattern[at + 1] === "!" ? 2 : 1)
    // The first member may be "]", and a "[" that is not closed stands for itself.
    const end = sign === "[" ? pattern.indexOf("]", start + 1) : -1
    if (end >= 0) {
      tokens.push(setOf(pattern.slice(start, end), start === at + 2))
      at = end
    } else tokens.push(sign === "*" ? "*" : (character) => sign === "?" || character === sign)
  }
  return tokens
}

/** A test of names, by the rules of Python's `fnmatchcase`. It goes back only to the last `*`, so it cannot blow up. */
export const globMatcher = (pattern: string): (name: string) => boolean => {
  if (typeof pattern !== "string" || pattern.length > LONGEST_PATTERN) {
    refuse(`A pattern is text of at most ${LONGEST_PATTERN} characters.`)
  }
  const tokens = tokensOf([...pattern])
  return (name) => {
    const characters = [...name]
    let [next, star, resume] = [0, -1, 0]
    for (let at = 0; at < characters.length;) {
      const token = tokens[next] as Token | undefined
      if (token === "*") [star, resume] = [next++, at]
      else if (token?.(characters[at])) [next, at] = [next + 1, at + 1]
      else if (star >= 0) [next, at] = [star + 1, ++resume]
      else return false
    }
    return tokens.slice(next).every((token) => token === "*")
  }
}
