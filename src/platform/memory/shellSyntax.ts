/** A simple command, and the operator that ties it to the one before. Words still hold their quotes. */
export interface Step {
  readonly after: string
  readonly words: Array<string>
  readonly redirections: Array<{ readonly operator: string; readonly target: string }>
}

const operator = /2>&1|1?>&2|[12]?>>?|<|&&|\|\||[|;\n]/y
const variable = /\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/g
const wordPart = /'[^']*'|"(?:[^"\\]|\\[^])*"|\\[^]|[^ \t\n'"\\|&;<>()`*?]+/y

const matchAt = (pattern: RegExp, text: string, index: number): string | undefined => {
  pattern.lastIndex = index
  return pattern.exec(text)?.[0]
}

/** Reads words, quotes, `$NAME`, redirections and lists. Throws on other syntax rather than misreading it. */
export const parseShell = (line: string): ReadonlyArray<Step> => {
  const unsupported = (index: number): Error =>
    new SyntaxError(
      `The in-memory shell cannot read "${line}" at column ${index + 1}. Register a program under that whole line.`
    )
  let index = 0
  const skipBlanks = (): void => void (index += matchAt(/[ \t]*(#[^\n]*)?/y, line, index)!.length)
  const readWord = (): string => {
    const start = index
    for (let part; (part = matchAt(wordPart, line, index)) !== undefined; index += part.length) {
      if (part[0] !== "'" && /[$`]/.test(part.replace(/\\[^]/g, " ").replace(variable, ""))) throw unsupported(index)
    }
    if (index === start) throw unsupported(index)
    return line.slice(start, index)
  }

  const steps: Array<Step> = [{ after: ";", words: [], redirections: [] }]
  for (skipBlanks(); index < line.length; skipBlanks()) {
    const step = steps.at(-1)!
    const found = matchAt(operator, line, index)
    index += found?.length ?? 0
    if (found === undefined) step.words.push(readWord())
    else if (/[<>]/.test(found)) {
      skipBlanks()
      step.redirections.push({ operator: found.replace(/^1/, ""), target: found.includes("&") ? "" : readWord() })
    } else if (step.words.length + step.redirections.length > 0) {
      steps.push({ after: found, words: [], redirections: [] })
    } else if (found !== "\n") throw unsupported(index - found.length)
  }
  return steps.filter((step) => step.words.length + step.redirections.length > 0)
}

/** Takes the quotes off a word and fills in its variables. With `split`, an unquoted value breaks at blanks. */
export const expand = (word: string, env: Readonly<Record<string, string>>, split: boolean): Array<string> => {
  const valueOf = (bare?: string, braced?: string): string => {
    const name = (bare ?? braced)!
    return Object.hasOwn(env, name) ? env[name] : ""
  }
  const escapeOrVariable = new RegExp(`\\\\([$\`"\\\\])|${variable.source}`, "g")
  const fields: Array<string | undefined> = [undefined]
  const add = (text: string): void => void fields.push((fields.pop() ?? "") + text)
  for (const [part] of word.matchAll(new RegExp(wordPart, "g"))) {
    if (part[0] === "'") add(part.slice(1, -1))
    else if (part[0] === "\\") add(part.slice(1))
    else if (part[0] === '"') {
      add(part.slice(1, -1).replace(escapeOrVariable, (_, escaped, bare, braced) => escaped ?? valueOf(bare, braced)))
    } else {
      const text = part.replace(variable, (_, bare, braced) => valueOf(bare, braced))
      for (const [index, piece] of (split ? text.split(/[ \t\n]+/) : [text]).entries()) {
        if (index > 0) fields.push(undefined)
        if (piece !== "") add(piece)
      }
    }
  }
  return fields.filter((field) => field !== undefined)
}
