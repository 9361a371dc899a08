/** The shortest spelling that reads back as the same number. */
export const csvNumber = (value: number): string => Object.is(value, -0) ? "-0" : String(value)

/** Quoted where needed. A spreadsheet would run text that starts like a formula, so that gets a leading apostrophe. */
export const csvText = (text: string): string => {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}
