// The report's type. Typst carries these fonts itself; the system's fill in what they lack.
#let body-text(body) = {
  set text(
    font: (
      // An exponent matters more than any other digit, and this font raises digits at a legible size.
      (name: "DejaVu Sans Mono", covers: regex("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]")),
      "Libertinus Serif",
      "New Computer Modern",
      "New Computer Modern Math",
      "DejaVu Sans Mono",
    ),
    size: 10.5pt,
    fill: rgb("#1c2430"),
    number-width: "tabular",
    ligatures: false,
    hyphenate: false,
  )
  show regex("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"): set text(tracking: -0.14em)
  body
}
