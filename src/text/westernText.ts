// Any bytes can be decoded as Windows-1252. Whether that was right shows in the words: other code pages give letters
// and signs in an order that no Western language has. The rules lean towards accepting a text.

const SMALL = "ß-öø-ÿšžœ"
const CAPITAL = "À-ÖØ-ÞŠŽŒŸ"
const ACCENTED = `[${SMALL}${CAPITAL}]`
const LETTER = `[a-zA-Z${SMALL}${CAPITAL}]`

/** The letters outside ASCII that meet in one word. */
const ALPHABETS = [
  "àâæçéèêëîïôœùûüÿ", // French
  "äöüßéèëï", // German, Dutch
  "áéíóúñüï", // Spanish
  "áàâãçéêíóôõúü", // Portuguese
  "àçèéíïòóúü", // Catalan
  "àèéìòù", // Italian, Gaelic
  "åäæöøéü", // Danish, Norwegian, Swedish
  "áðéíóúýþæöø", // Icelandic, Faroese
  "äõöüšž", // Estonian, Finnish
  "áéíóúýšžäô", // The part of Czech and Slovak that Windows-1252 has
  "áéíóúöü" // The part of Hungarian that it has
].map((letters) => new RegExp(`^[a-z${letters}]+$`, "i"))

const WORD = new RegExp(`${LETTER}+`, "g")

/** Words of two or more letters, none of them ASCII, as most in Cyrillic, Greek or Chinese come out. */
const ALL_ACCENTED = new RegExp(`^${ACCENTED}{2,}$`)
const WESTERN_ALL_ACCENTED = /^(?:[äöüßåæø]{2,4}|þ[áóúý]ð?|[áóæ]ð|çà)$/i

/** Signs that stand next to digits, blanks or units, but never next to an accented letter. */
const SIGN = "[€‰¢£¥§©¬¯±µ¶¹³¼½¾×÷†‡]"
/** Signs that are hardly used but on their own. */
const RARE_SIGN = "[ƒˆ˜¤¦¨¸]"

const NOT_ASCII = "[\x80-\uffff]"
/** The bytes 0x80 to 0xbf, which continue a character of UTF-8. */
const CONTINUATION = "[\x80-\xbf\u0100-\uffff]"

/** Two bytes of Shift JIS, whose first is mostly punctuation in Windows-1252. */
const KANJI = "(?:[‚„…†‡‰Š‹ŒŽ‘’“”•–—™š›œž][^ -?\xa0])"

/** Western text that looks like two of those: a letter between quotes or dashes, or next to š, ž or œ. */
const PUNCTUATED_LETTERS = [
  "[‚„‘’“”‹›].[‘’“”‹›]",
  "[–—…][a-zA-Z][–—…’]",
  "[’“”][–—…]",
  ".[a-zA-Z][šž]",
  "(?:..)?[šžŠŽœŒ][a-zA-Z]"
].join("|")

/** Characters that do not meet in Western text, by the encoding that usually brings them about. */
const ODD_SEQUENCES = {
  any: [
    "[\x81\x8d\x8f\x90\x9d]", // Windows-1252 leaves these unassigned.
    `${ACCENTED}{5}`,
    `[${SMALL}](?<!ß)[${CAPITAL}]`,
    `(?![ÅØ])${ACCENTED}${SIGN}|${SIGN}(?![ÅØ])${ACCENTED}`,
    `[°ªº]${ACCENTED}{2}|${ACCENTED}{2}[°ªº²]`,
    `${RARE_SIGN}(?:${LETTER}|${NOT_ASCII})|${NOT_ASCII}${RARE_SIGN}`
  ],
  utf8: [
    `(?:[ÂÃÎÏÐÑ]|[a-z][Ä-Þ])${CONTINUATION}`,
    `[ÄÅ](?![šžŠŽ’²³·])${CONTINUATION}[a-zA-Z]`,
    `[à-ï](?![\xa0…][»”“\xa0]|[»”][\xa0…]|[šž])${CONTINUATION}{2}`
  ],
  cyrillicUnits: ["(?<![a-zA-Z])[ìñ][\\d/]|/[ìñ](?![a-zA-Z])"],
  polish: [
    `${LETTER}[¡¿£¥¹¼¾©¯¬¶‚„]${LETTER}`,
    "[a-z][¿¥]|[a-z]{3}¹",
    "(?<![mt\\d)])³[a-z]|[aeiouy]³",
    "œ[cæn]|[a-z]ñ(?:[cks]|$)"
  ],
  czechOrCroatian: ["[bdmnptv]ì[a-z]", "[Èè](?:[aíoe]|i[^x]|k[ai]|n[ao])", "[Pp](?:ø[ei]|rù)|ø[áí]", "iæ$|uæ[aeiu]"],
  turkishOrBaltic: ["ý[a-z]*ý", "[a-z]þ(?![aáeéiíoóuúyýæöjrv])", "^ð[a-z]|ðý"],
  shiftJis: [
    `[‚‰‹›•™]${ACCENTED}{2}`,
    "[‚‘’“”•–—‹›][¡¢¤¥¦§¨ª¬¯¶¸¹º¼¾]",
    `(?!${PUNCTUATED_LETTERS})${KANJI}{2}`,
    `[‘’“”][@-~][‘’“”]${ACCENTED}|[ŠŽŒšžœ]{2}[ŠŽŒ]|[ŠŽŒšžœ][@[\\^\`{|~]`
  ],
  chineseOrKorean: ["[¢£¥§©¬¶¼½¾÷][¡¢¥©ª¬¯²³´¶·¹º¿]", "[¡ª´¿][¢£¥§©¬¯±µ¶¹³¼½¾÷]", `${ACCENTED}[«¡¿][¡-ÿ]`],
  dosFrames: ["ÄÄÄ|ÍÍÍ"]
}
const ODD_SEQUENCE = new RegExp(Object.values(ODD_SEQUENCES).flat().join("|"))

const isOddWord = (word: string): boolean =>
  (ALL_ACCENTED.test(word) && !WESTERN_ALL_ACCENTED.test(word)) || !ALPHABETS.some((letters) => letters.test(word))

const isOdd = (piece: string): boolean => ODD_SEQUENCE.test(piece) || (piece.match(WORD)?.some(isOddWord) ?? false)

/** What stands between blanks or separators and has a character outside ASCII, up to a length that no word has. */
const FOREIGN_PIECE = /[^\0-\x7f][^\0- ,;"]{0,60}/g
const PIECE_START = /[!#-+\--:<-~]{0,30}$/
const LONGEST_START = 30

/** One odd piece among this many is taken for a slip of the pen, or for a rare name. */
const PIECES_FOR_ONE_ODD = 20

/** Whether a text that was decoded as Windows-1252 looks as if that was its encoding. */
export const looksWestern = (text: string): boolean => {
  // Each counts once and without its digits, so that a unit on every line does not outvote a header.
  const pieces = new Set<string>()
  for (const { 0: rest, index } of text.matchAll(FOREIGN_PIECE)) {
    const start = PIECE_START.exec(text.slice(Math.max(0, index - LONGEST_START), index))![0]
    pieces.add((start + rest).replace(/[\d.]+/g, "0"))
  }
  const oddCount = Array.from(pieces).filter(isOdd).length
  return oddCount * PIECES_FOR_ONE_ODD <= pieces.size
}
