import { isLiteral, type Token, tokenize } from "./tokens.ts"

/** A `name =` in a file. */
export interface Assignment {
  /** The word before the equals sign. */
  readonly name: string
  /** All the words before it, such as `max depth`. */
  readonly phrase: string
  /** Whether `name` may be only the last word of a longer name, or a part of running text. */
  readonly doubtful: boolean
  /** Whether it is written like the `w=1` of `M1 d g w=1`, and so may stand by itself in spite of that doubt. */
  readonly attribute: boolean
  /** The index of the equals sign among the tokens. */
  readonly equals: number
}

/** A file taken apart. */
export interface AssignmentFile {
  readonly text: string
  readonly tokens: ReadonlyArray<Token>
  readonly assignments: ReadonlyArray<Assignment>
  /** The tokens at which an assignment starts, and so the value before it ends. */
  readonly starts: ReadonlySet<number>
}

const DECLARATION = /^(?:export|set|const|let|var|local|double|float|int|real|integer|parameter|\.\w+|\+|.*::)$/i
const IDENTIFIER = /^[\p{L}_$][^/?&\\]*$/u
const MAX_PHRASE_TOKENS = 32

/** Finds the assignments of a text. */
export const findAssignments = (text: string): AssignmentFile => {
  const tokens = tokenize(text)
  const textOf = (token: Token): string => text.slice(token.start, token.end)
  const assignments: Array<Assignment> = []
  const starts = new Set<number>()
  let statement = 0
  let assigned = false
  tokens.forEach((token, index) => {
    const last: Token | undefined = tokens[index - 1]
    if (last?.lineStart !== token.lineStart || last.kind === "end") [statement, assigned] = [index, false]
    if (token.kind !== "equals" || index === statement) return
    const before = index - 2 >= statement ? tokens[index - 2] : undefined
    const name = last.kind === "quoted" ? textOf(last).slice(1, -1) : textOf(last)
    // In "url = http://host/?a=1" and "flags=x=1" the second sign is part of the value.
    if (assigned && (!IDENTIFIER.test(name) || (before?.kind === "equals" && before.end === last.start))) return
    const from = assigned || index - statement > MAX_PHRASE_TOKENS ? index - 1 : statement
    const phrase = text.slice(tokens[from].start, last.end)
    const isWord = last.kind === "word" || last.kind === "quoted"
    const followsValue = assigned && before !== undefined &&
      (isLiteral(textOf(before)) || tokens[index - 3].kind === "equals" || isLiteral(textOf(tokens[index - 3])))
    const doubtful = before?.kind === "word" && !token.inGroup && !followsValue && !DECLARATION.test(textOf(before))
    const attribute = last.end === token.start && (assigned || /[^\p{L}\s]/u.test(phrase.slice(0, -name.length)))
    assignments.push({ name: isWord ? name : phrase, phrase, doubtful, attribute, equals: index })
    starts.add(index - 1)
    if (!token.inGroup && tokens[from].kind === "word" && !isLiteral(textOf(tokens[from]))) starts.add(from)
    assigned = true
  })
  return { text, tokens, assignments, starts }
}
