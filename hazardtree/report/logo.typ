// Draws an uploaded picture at the size in which logos are kept, a point to a pixel.
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#let logo = image.with(bytes(json(bytes(sys.inputs.logo))), format: sys.inputs.format)
#context {
  let size = measure(logo())
  let scale = calc.min(800pt / size.width, 280pt / size.height)
  let whole(side) = calc.max(1, calc.round(side.pt() * scale)) * 1pt
  logo(width: whole(size.width), height: whole(size.height), fit: "stretch")
}
