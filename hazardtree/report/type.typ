// The report's type. Typst carries these fonts itself; the system's fill in what they lack.
#let body-text(body) = {
  set text(
    font: ("Libertinus Serif", "New Computer Modern", "New Computer Modern Math", "DejaVu Sans Mono"),
    size: 10.5pt,
    fill: rgb("#1c2430"),
    number-width: "tabular",
    ligatures: false,
    hyphenate: false,
  )
  body
}
