// Plugins write their equations as plain text, such as "uⁿ⁺¹ = ũ − τ∇φ,  with the data of tⁿ⁺¹". This makes TeX of it.

const raised = { from: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵀᵏᵐʲˡᴴ", to: "0123456789+-()niTkmjlH" }
const lowered = { from: "₀₁₂₃₄₅₆₇₈₉₊₋ₓᵧⱼᵢₖₕₙₘₜₑ", to: "0123456789+-xyjikhnmte" }

const symbols: Readonly<Record<string, string>> = {
  "½": "\\tfrac12 ",
  "¼": "\\tfrac14 ",
  "¾": "\\tfrac34 ",
  "·": "\\cdot ",
  "−": "-",
  "′": "{}'",
  "*": "{}^*",
  "√": "\\surd ",
  "‖": "\\Vert ",
  ℙ: "\\mathbb{P}",
  "{": "\\{",
  "}": "\\}",
  "%": "\\%",
  "#": "\\#",
  "&": "\\&",
  $: "\\$",
  "\\": "\\backslash ",
  "~": "\\sim ",
}

const accents: Readonly<Record<string, string>> = {
  "\u0303": "tilde",
  "\u0302": "hat",
  "\u0304": "bar",
  "\u0307": "dot",
}

/** Words of two letters that are no products. */
const shortWords = "an|as|at|by|if|in|is|it|ln|no|of|on|or|to"
const word = `(?:[A-Za-z][a-z]{2,}(?:['-][a-z]+)*|${shortWords})(?![A-Za-z])`

const token = new RegExp(
  [
    `(?<prose> *(?<![A-Za-z])${word}(?:,? (?:a )?${word})* *)`,
    `(?<up>[${raised.from}]+)`,
    `(?<down>[${lowered.from}]+)`,
    "(?<mark>[_^])(?:\\((?<group>[^)]*)\\)|(?<name>[\\p{L}\\d]+))?",
    "(?<letter>\\p{L})(?<accent>[\\u0302\\u0303\\u0304\\u0307])",
    "(?<gap> {2,})",
    "[^]",
  ].join("|"),
  "gu",
)

const translate = (text: string, { from, to }: typeof raised): string =>
  Array.from(text, (character) => to[from.indexOf(character)]).join("")

/** The TeX of an equation. */
export function toTex(equation: string): string {
  const pieces = Array.from(
    equation.normalize("NFD").replaceAll("=\u0338", "≠").matchAll(token),
    ({ 0: text, groups }) => {
      const { prose, up, down, mark, group, name, letter, accent, gap } = groups!
      // Each word is its own box, so that a line can break between them.
      if (prose)
        return prose
          .replace(/[^ ]+/g, "\\text{$&}")
          .replace(/ +/g, (spaces) => (spaces.length > 1 ? "\\quad " : "\\ ") + "\\allowbreak ")
      if (up) return `^{${translate(up, raised)}}`
      if (down) return `_{${translate(down, lowered)}}`
      if (mark) return `${mark}{${toTex(group ?? name ?? "")}}`
      if (letter) return `\\${accents[accent]}{${letter}}`
      return gap ? "\\quad\\allowbreak " : (symbols[text] ?? text)
    },
  )
  // TeX takes one script of a kind after a symbol.
  return pieces
    .map((piece, k) => (/^[_^]/.test(piece) && /^(\{\})?[_^']/.test(pieces[k - 1] ?? "^") ? `{}${piece}` : piece))
    .join("")
}
