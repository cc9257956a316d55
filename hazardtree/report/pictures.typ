// Puts each drawing on a page of its own size, to be saved as a picture. No page is known to refer to.
#import "drawing.typ": draw
#import "type.typ": body-text
#show: body-text
#let given = json(bytes(sys.inputs.pictures))
#set page(width: auto, height: auto, margin: given.rim * 1pt)
#given.drawings.map(drawing => page(draw(drawing, mark => mark.text))).join()
