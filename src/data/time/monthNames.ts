/** In English, German, French, Spanish, Italian, Portuguese and Dutch, in capitals and without accents. */
const MONTH_NAMES = [
  "JANUARY JANNER JANVIER ENERO GENNAIO JANEIRO JANUARI",
  "FEBRUARY FEVRIER FEBRERO FEBBRAIO FEVEREIRO FEBRUARI",
  "MARCH MARZO MAERZ MRZ MARS MARCO MAART MRT",
  "APRILE AVRIL ABRIL",
  "MAYO MAIO MAGGIO MEI",
  "JUNE JUNIO JUIN GIUGNO JUNHO",
  "JULY JULIO JUILLET LUGLIO JULHO",
  "AUGUSTUS AOUT AGOSTO",
  "SEPTEMBER SEPTEMBRE SEPTIEMBRE SETTEMBRE SETEMBRO",
  "OCTOBER OKTOBER OCTOBRE OCTUBRE OTTOBRE OUTUBRO",
  "NOVEMBER NOVEMBRE NOVIEMBRE NOVEMBRO",
  "DECEMBER DEZEMBER DECEMBRE DICIEMBRE DICEMBRE DEZEMBRO"
]

const SHORTEST_NAME = 3

/** Each beginning of a name counts, so "AUGUSTUS" also stands for "AUGUST". One that two months share is NaN. */
const listBeginnings = (): Map<string, number> => {
  const months = new Map<string, number>()
  MONTH_NAMES.forEach((names, at) => {
    for (const name of names.split(" ")) {
      for (let length = SHORTEST_NAME; length <= name.length; length++) {
        const beginning = name.slice(0, length)
        const isShared = months.has(beginning) && months.get(beginning) !== at + 1
        months.set(beginning, isShared ? NaN : at + 1)
      }
    }
  })
  return months
}

let monthsByName: Map<string, number> | undefined

/** The month, from 1, of a name or its abbreviation in capitals without accents. NaN for any other word. */
export const findMonth = (name: string): number => (monthsByName ??= listBeginnings()).get(name) ?? NaN
