// Prints the given characters, and records the width of each in ems.
#import "type.typ": body-text
#show: body-text
#set text(size: 10pt)
#let letters = json(bytes(sys.inputs.letters))
#context [#metadata(letters.map(letter => measure[|#letter|].width / 10pt - measure[||].width / 10pt)) <widths>]
#letters.join(" ")
