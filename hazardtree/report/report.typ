// Typesets the blocks of blocks.py. Their strings are inserted as text and never evaluated.
#import "drawing.typ": draw
#import "type.typ": body-text
#let doc = json(bytes(sys.inputs.document))
#let logo = bytes(json(bytes(sys.inputs.logo)))
#let is-draft = doc.fingerprint == ""
#let muted = rgb("#566171")
#let rule = rgb("#c9cfd8")
#let accent = rgb("#2b5f8f")
#let contrast = rgb("#b4530a")

#show: body-text
#set document(title: doc.title, author: doc.author, keywords: if is-draft { () } else { doc.fingerprint }, date: none)
#set par(leading: 0.55em, spacing: 0.9em)
#set heading(numbering: "1.1")
#show heading: set text(fill: accent)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 2): set block(above: 1.4em, below: 0.7em)
#show heading.where(level: 3): set block(above: 1.3em, below: 0.7em)

#let note-text = text.with(size: 8.5pt, fill: muted)
#let anchor(chapter, series, number) = label(chapter + lower(series) + "-" + str(number))
#let page-of(target) = context str(locate(target).page())

#set page(
  paper: (a4: "a4", letter: "us-letter").at(doc.paper),
  margin: doc.margin * 1pt,
  header: context note-text[
    #if here().page() > 1 { doc.running_head } #h(1fr)
    #text(weight: "bold", fill: if is-draft { contrast } else { muted }, doc.status)
  ],
  footer: context note-text[
    #doc.running_foot #h(1fr) Page #here().page() of #counter(page).final().first()
    #if not is-draft [\ Fingerprint #text(font: "DejaVu Sans Mono", size: 7.5pt, doc.fingerprint)]
  ],
)

#let draw-in(chapter, drawing) = draw(drawing, mark => {
  let target = label(chapter + mark.link)
  link(target, if mark.page_after == none { mark.text } else [#mark.text#mark.page_after#page-of(target)])
})

#let draw-grid(it) = {
  set text(size: it.size * 1pt)
  set par(leading: 0.4em)
  // A row that is taller than a page has to break; the others stay whole.
  let is-tall(row) = row.any(cell => cell.len() > 200 or cell.contains("\n"))
  let row-of(row) = row.map(table.cell.with(breakable: is-tall(row)))
  let header = if it.header != none {
    (table.header(..it.header.map(name => table.cell(align: bottom, strong(name)))), table.hline(stroke: 0.7pt))
  } else { () }
  let note = table.cell(colspan: it.widths.len(), align: left, stroke: (bottom: none), note-text(it.note))
  // The note says what is estimated or left out, which holds on each page of the table.
  let footer = if it.note != "" { (table.footer(repeat: it.note.len() < 600, note),) } else { () }
  let is-long = it.rows.len() > 18 or it.rows.flatten().map(str.len).sum(default: 0) > 1200
  block(breakable: is-long or it.rows.any(is-tall), table(
    columns: it.widths.map(width => width * 1pt),
    align: it.aligns.map(side => if side == "left" { left } else { right }),
    inset: (x: 4pt, y: 3.6pt),
    stroke: (bottom: 0.4pt + rule, rest: none),
    ..header,
    ..it.rows.map(row-of).flatten(),
    ..footer,
  ))
}

#let draw-part(chapter, it) = box(width: it.drawing.width * 1pt, baseline: top, {
  set text(size: 8pt)
  set par(leading: 0.35em)
  block(below: 5pt)[
    #strong[#it.series #it.number]#anchor(chapter, it.series, it.number) #it.title
    #if it.sources.len() > 0 {
      let back(source) = {
        let target = anchor(chapter, it.series, source)
        link(target, text(fill: accent)[part~#source (p.~#page-of(target))])
      }
      [from #it.sources.map(back).join(", ")]
      if it.more_sources > 0 [ and #it.more_sources more]
    }
  ]
  draw-in(chapter, it.drawing)
})

#let typeset(it, chapter: "") = {
  let all(blocks) = blocks.map(typeset.with(chapter: chapter)).join()
  if it.type == "heading" {
    heading(level: it.level + int(chapter != ""), it.text)
  } else if it.type == "chapter" {
    pagebreak(weak: true)
    heading(level: 1, it.title)
    all(it.blocks)
  } else if it.type == "paragraph" and it.style == "note" {
    block(above: 0.7em, note-text(it.text))
  } else if it.type == "paragraph" {
    block(sticky: it.style == "lead-in", par(it.text))
  } else if it.type == "callout" {
    let color = rgb(it.color)
    block(width: 100%, inset: 10pt, fill: color.lighten(92%), stroke: (left: 3pt + color), {
      block(below: 0.8em, text(size: 14pt, weight: "bold", fill: color, it.title))
      it.text
      if it.points.len() > 0 { text(size: 9.5pt, list(..it.points)) }
    })
  } else if it.type == "grid" {
    draw-grid(it)
  } else if it.type == "drawing" {
    draw-in(chapter, it)
  } else if it.type == "sheets" {
    page(flipped: true, {
      all(it.opening)
      par(leading: 16pt, it.parts.map(draw-part.with(chapter)).join(h(20pt, weak: true)))
      block(breakable: false, all(it.closing))
    })
  } else if it.type == "index" {
    set text(size: 8.5pt)
    set par(leading: 0.35em, spacing: 0.55em, hanging-indent: 1em)
    let entry(each) = {
      let target = anchor(chapter, it.series, each.part)
      // At the column's far edge, the place would seem to belong to the next column's entry.
      let place = box(text(fill: accent)[#lower(it.series) #each.part, p. #page-of(target)])
      par(link(target)[#each.text: #place])
    }
    columns(it.columns, gutter: 16pt, it.entries.map(entry).join())
  } else if it.type == "contents" {
    outline(title: "Contents", depth: 2)
  } else {
    pagebreak(weak: true)
  }
}

#page({
  if logo.len() > 0 or doc.company != "" {
    grid(
      columns: (1fr, auto),
      column-gutter: 20pt,
      align: horizon,
      text(size: 13pt, weight: "bold", doc.company),
      if logo.len() > 0 {
        let sized = image.with(logo, format: "png", alt: "Logo")
        context if measure(sized(height: 56pt)).width > 160pt { sized(width: 160pt) } else { sized(height: 56pt) }
      },
    )
  }
  v(1fr)
  text(size: 13pt, fill: accent, weight: "bold")[Hazard tree analysis]
  if is-draft { h(1fr) + text(size: 13pt, fill: contrast, weight: "bold")[DRAFT] }
  line(length: 100%, stroke: 1pt + accent)
  block(above: 1.6em, below: 3em, text(size: 25pt, weight: "bold", doc.title))
  doc.cover.map(typeset).join()
  v(1.6fr)
})
#for (number, each) in doc.blocks.enumerate() {
  typeset(each, chapter: if each.type == "chapter" { str(number) } else { "" })
}
