// Draws the marks of drawing.py.
#let paint(color) = if color != none { rgb(color) }

#let draw-path(mark) = {
  let point(numbers) = (numbers.at(0) * 1pt, numbers.at(1) * 1pt)
  let steps = mark.segments.map(segment => if segment.len() == 2 {
    curve.line(point(segment))
  } else {
    curve.cubic(..segment.chunks(2).map(point))
  })
  if mark.fill != none { steps.push(curve.close(mode: "straight")) }
  let pen = if mark.stroke != none {
    (paint: rgb(mark.stroke), thickness: mark.thickness * 1pt, dash: if mark.dashed { "dashed" }, join: "round")
  }
  place(curve(fill: paint(mark.fill), stroke: pen, curve.move(point(mark.start)), ..steps))
}

#let draw-text(mark, refer) = {
  let body = if mark.link == none { mark.text } else { refer(mark) }
  let (side, shift) = (left: (left, 0), center: (center, 500), right: (right, 1000)).at(mark.align)
  let line = box(width: 1000pt, align(side, text(
    size: mark.size * 1pt,
    fill: rgb(mark.color),
    weight: if mark.bold { "bold" } else { "regular" },
    top-edge: 1em,
    body,
  )))
  if mark.turned {
    place(dx: (mark.x - mark.size) * 1pt, dy: (mark.y + shift) * 1pt, rotate(-90deg, origin: top + left, line))
  } else {
    place(dx: (mark.x - shift) * 1pt, dy: (mark.y - mark.size) * 1pt, line)
  }
}

// `refer` gives the content of a text that links to another part.
#let draw(drawing, refer) = block(width: drawing.width * 1pt, height: drawing.height * 1pt, breakable: false, {
  for mark in drawing.marks { if mark.type == "path" { draw-path(mark) } else { draw-text(mark, refer) } }
})
