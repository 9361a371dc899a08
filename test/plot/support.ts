const token = /<(\/?)([a-z]+)((?: [a-zA-Z-]+="[^"<]*")*)(\/?)>|([^<>]+)/y
const known = new Set(["svg", "title", "desc", "rect", "text", "g", "path"])
const entities: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" }

const decode = (text: string) =>
  text.replace(/&(?:([#\w]+);)?/g, (_, name) => {
    if (!Object.hasOwn(entities, name)) throw new Error(`Bad entity in ${text}`)
    return entities[name]
  })

export interface Element {
  name: string
  attributes: Record<string, string>
  text: string
  /** The attributes of the groups around it. */
  inherited: Record<string, string>
}

/** Stricter than XML: throws unless the document is well-formed, has only drawing elements and finite coordinates. */
export const parseSvg = (svg: string): Array<Element> => {
  for (const character of svg) {
    const code = character.codePointAt(0)!
    const control = code < 32 && !"\t\n\r".includes(character)
    if (control || (code >= 0xd800 && code <= 0xdfff) || code === 0xfffe || code === 0xffff) {
      throw new Error(`XML forbids U+${code.toString(16)}`)
    }
  }
  const [all, open]: Array<Array<Element>> = [[], []]
  for (token.lastIndex = 0; token.lastIndex < svg.length;) {
    const at = token.lastIndex
    const match = token.exec(svg)
    if (match === null) throw new Error(`Malformed at ${svg.slice(at, at + 60)}`)
    const [, closing, name, written, empty, text] = match
    if (text !== undefined) {
      if (open.length > 0) open.at(-1)!.text += decode(text)
    } else if (closing) {
      if (open.pop()?.name !== name) throw new Error(`Unexpected </${name}>`)
    } else {
      if (!known.has(name) || /NaN|Infinity|undefined/.test(written)) throw new Error(`Unexpected ${match[0]}`)
      const attributes = Object.fromEntries([...written.matchAll(/ (\S+)="([^"]*)"/g)].map((m) => [m[1], decode(m[2])]))
      all.push({ name, attributes, text: "", inherited: Object.assign({}, ...open.map((e) => e.attributes)) })
      if (!empty) open.push(all.at(-1)!)
    }
  }
  if (open.length > 0) throw new Error(`<${open[0].name}> is not closed`)
  return all
}

export const textsOf = (svg: string) => parseSvg(svg).filter(({ name }) => name === "text").map(({ text }) => text)

/** The numbers of each subpath of the marks of a kind, without those of the legend. */
export const shapesOf = (svg: string, kind: string, color?: string) => {
  const elements = parseSvg(svg)
  return elements.slice(elements.findIndex(({ attributes, name }) => name === "rect" && attributes.fill === "none"))
    .filter(({ inherited }) => inherited.class === kind && (color === undefined || inherited.fill === color))
    .flatMap(({ attributes }) => (attributes.d ?? "").split("M").slice(1))
    .map((path) => path.match(/-?[\d.]+/g)!.map(Number))
}

/** Turns a pixel into a value as a reader would: by the first and last numbers written along the axis. */
export const readerOf = (svg: string, axis: "x" | "y") => {
  const anchor = axis === "x" ? "middle" : "end"
  const ticks = parseSvg(svg)
    .filter(({ attributes, text }) => attributes["text-anchor"] === anchor && /^[−\d][−\d.e]*$/.test(text))
    .map((
      { attributes, text }
    ) => [Number(attributes[axis]) - (axis === "y" ? 4.2 : 0), Number(text.replaceAll("−", "-"))])
  const [[p0, v0], [p1, v1]] = [ticks[0], ticks.at(-1)!]
  return (pixel: number) => v0 + (pixel - p0) / (p1 - p0) * (v1 - v0)
}

export const hostileNames = [
  "<script>alert(1)</script>",
  'a"b\' onload="x',
  "]]>&amp;&#0;<!--",
  "nul\u0000\u001b\uffff\ud800",
  "😀".repeat(500),
  ""
]
