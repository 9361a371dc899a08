export const FONT_SIZE = 12
export const LINE_HEIGHT = 14

export type Attributes = Readonly<Record<string, string | number | undefined>>

const forbiddenInXml = /[^\t\n\r\x20-\u{d7ff}\u{e000}-\u{fffd}\u{10000}-\u{10ffff}]/gu
const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" }

export const escape = (text: string): string =>
  text.replace(forbiddenInXml, "").replace(/[&<>"']/g, (character) => entities[character])

export const pixel = (value: number): number => Math.round(value * 100) / 100

/** Attributes are escaped here. `content` is markup. */
export const element = (name: string, attributes: Attributes, content = ""): string => {
  const written = Object.entries(attributes)
    .map(([key, value]) =>
      value === undefined ? "" : ` ${key}="${typeof value === "number" ? pixel(value) : escape(value)}"`
    )
    .join("")
  return content === "" ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>\n`
}

/** `y` is the middle of the line: not every renderer knows `dominant-baseline`. */
export const text = (content: string, x: number, y: number, attributes: Attributes = {}): string =>
  element("text", { x, y: y + 0.35 * FONT_SIZE, ...attributes }, escape(content))

/** Text that reads from bottom to top. */
export const uprightText = (content: string, x: number, y: number, attributes: Attributes): string =>
  text(content, x, y, { ...attributes, transform: `rotate(-90 ${pixel(x)} ${pixel(y)})` })

const emsOf = (character: string): number => {
  if (character >= "\u1100") return character.length > 1 ? 1.3 : 1
  if (" .,:;'|!ijlI/".includes(character)) return 0.32
  if ("ftr()[]-".includes(character)) return 0.4
  if ("mwMW@%&<>+=#".includes(character)) return 0.95
  return character === character.toLowerCase() ? 0.63 : 0.74
}

/** There is no font to measure, so this is an estimate that also holds for a wide one such as DejaVu Sans. */
export const textWidth = (content: string, size = FONT_SIZE): number => {
  let ems = 0
  for (const character of content) ems += emsOf(character)
  return ems * size
}

export const widestOf = (texts: ReadonlyArray<string>): number =>
  texts.reduce((widest, content) => Math.max(widest, textWidth(content)), 0)

const takeFitting = (characters: ReadonlyArray<string>, room: number, size: number): Array<string> => {
  let [count, used] = [0, 0]
  while (count < characters.length && (used += emsOf(characters[count]) * size) <= room) count++
  return characters.slice(0, count)
}

/** Cuts from the middle, because long names tend to differ at their ends. */
export const shorten = (content: string, room: number, size = FONT_SIZE): string => {
  if (textWidth(content, size) <= room) return content
  const characters = Array.from(content)
  const half = (room - size) / 2
  const start = takeFitting(characters, half, size)
  return `${start.join("")}…${takeFitting(characters.reverse(), half, size).reverse().join("")}`
}
