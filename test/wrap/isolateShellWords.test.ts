import { expect, it } from "@effect/vitest"
import * as FastCheck from "effect/FastCheck"
import { shellQuote } from "../../src/text/shell.ts"
import { shellWords } from "../../src/wrap/isolate/shellWords.ts"

const textsOf = (line: string) => shellWords(line).map(({ text }) => text)

it.each([
  ["./a<in.sh >> out.sh|b\\ c.py # d.py", ["./a", "b c.py"]],
  ['./a >| x.sh &> \\\n y.sh; "./b"', ["./a", "./b"]],
  ["$HOME/a ~/b *.py \"$X/c\" '$d'", ["$d"]],
  ["./a && cd sub && ./b", ["./a"]],
  ["./a <<END\nb.py\nEND", ["./a"]]
])("finds the literal words of %j", (line, words) => expect(textsOf(line)).toEqual(words))

it("reads back any quoted words", () =>
  FastCheck.assert(
    FastCheck.property(
      FastCheck.array(FastCheck.string().map((text) => `./${text}`)),
      (words) => void expect(textsOf(words.map(shellQuote).join(" "))).toEqual(words)
    ),
    { seed: 1 }
  ))
