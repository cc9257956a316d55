"""The standard fault-tree symbols. Each hangs from a point and is `HEIGHT` tall."""

from hazardtree.model.leaves import House
from hazardtree.model.project import Event
from hazardtree.model.vocabulary import GATES
from hazardtree.report.drawing import ACCENT, SMALLEST_TEXT, TINT, Drawing
from hazardtree.report.tables.inputs import gate_name

HEIGHT = 20.0
HEXAGON_REACH = 9.0

_KEY_WIDTH = 60.0
_KEY_HEIGHT = HEIGHT + 15

NAMES = {
    **{gate: gate_name(gate) for gate in GATES},
    "basic": "Basic event",
    "undeveloped": "Undeveloped",
    "house": House.term.name,
    "condition": "Condition",
    "transfer": "Transfer",
}


def symbol_of(event: Event, is_condition: bool) -> str:
    if event.gate:
        return event.gate
    if isinstance(event.model, House):
        return "house"
    if event.undeveloped or event.model is None:
        return "undeveloped"
    return "condition" if is_condition else "basic"


def draw_symbol(
    drawing: Drawing, symbol: str, x: float, y: float, text: str = "", link: str | None = None
) -> None:
    """`text` is a vote's "k/n" or a transfer's number."""
    bottom, middle = y + HEIGHT, y + HEIGHT / 2
    if symbol in ("not", "nand", "nor"):
        drawing.ellipse(x, y + 2.5, 2.5, 2.5)
        y += 5
    match symbol:
        case "and" | "nand":
            dome = [(x - 10, y + 10), (x - 10, y - 3.33, x + 10, y - 3.33, x + 10, y + 10), (x + 10, bottom)]
            drawing.shape((x - 10, bottom), dome, TINT)
        case "or" | "nor" | "atleast":
            _shield(drawing, x, y, bottom, bottom)
            if text:
                drawing.text(x + 13, middle + 4, text, "left", size=SMALLEST_TEXT, bold=True)
        case "xor":
            _shield(drawing, x, y, bottom - 3, bottom)
            drawing.line(
                [
                    (x - 10, bottom),
                    (x - 5, bottom - 2.3),
                    (x, bottom - 3),
                    (x + 5, bottom - 2.3),
                    (x + 10, bottom),
                ]
            )
        case "not":
            drawing.shape((x, y), [(x + 8, bottom), (x - 8, bottom)], TINT)
        case "inhibit":
            left, right = x - HEXAGON_REACH, x + HEXAGON_REACH
            corners = [(right, y + 5), (right, bottom - 5), (x, bottom), (left, bottom - 5), (left, y + 5)]
            drawing.shape((x, y), corners, TINT)
        case "basic":
            drawing.ellipse(x, middle - 1, 9, 9)
        case "condition":
            drawing.ellipse(x, middle - 2, 15, 8)
        case "undeveloped":
            drawing.shape((x, y), [(x + 14, middle), (x, bottom), (x - 14, middle)])
        case "house":
            drawing.shape((x, y), [(x + 10, y + 8), (x + 10, bottom), (x - 10, bottom), (x - 10, y + 8)])
        case "transfer":
            drawing.shape((x, y), [(x + 14, bottom), (x - 14, bottom)], stroke=ACCENT)
            drawing.text(x, bottom - 3, text, size=SMALLEST_TEXT, color=ACCENT, bold=True, link=link)


def _shield(drawing: Drawing, x: float, top: float, bottom: float, stem: float) -> None:
    drawing.line([(x, bottom - 4), (x, stem)])
    outline = [
        (x - 10, top + 8, x - 6, top + 3, x, top),
        (x + 6, top + 3, x + 10, top + 8, x + 10, bottom),
        (x + 5, bottom - 5, x - 5, bottom - 5, x - 10, bottom),
    ]
    drawing.shape((x - 10, bottom), outline, TINT)


def legend(symbols: set[str], width: float) -> Drawing:
    used = [symbol for symbol in NAMES if symbol in symbols]
    across = int(width // _KEY_WIDTH)
    description = f"Key to the symbols: {', '.join(NAMES[symbol] for symbol in used)}."
    drawing = Drawing(width, -(-len(used) // across) * _KEY_HEIGHT, description)
    for n, symbol in enumerate(used):
        x, y = (n % across + 0.5) * _KEY_WIDTH, n // across * _KEY_HEIGHT
        draw_symbol(drawing, symbol, x, y, {"atleast": "k/n", "transfer": "n"}.get(symbol, ""))
        drawing.text(x, y + HEIGHT + 10, NAMES[symbol], size=SMALLEST_TEXT)
    return drawing
