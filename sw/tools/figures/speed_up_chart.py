"""Draws speed-up against nodes as SVG, on logarithmic axes."""

from itertools import cycle
from math import log2

WIDTH, HEIGHT = 680, 440
LEFT, RIGHT, TOP, BOTTOM = 60, 550, 24, 388
LABEL_SPACING = 15
COLOURS = "#0072b2 #d55e00 #009e73 #cc79a7 #b8860b #3a9fd6 #222222 #7b4fc0 #a61c3c"

Point = tuple[float, float]


def line(points: list[Point], colour: str, style: str = "") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" {style}/>'


def label(at: Point, text: str, anchor: str = "start", colour: str = "#444444") -> str:
    place = f'x="{at[0]:.1f}" y="{at[1] + 4:.1f}"'
    return f'<text {place} text-anchor="{anchor}" fill="{colour}">{text}</text>'


def draw(speed_ups: dict[str, dict[int, float]]) -> str:
    """Takes each program's speed-up by number of nodes."""
    counts = sorted({nodes for curve in speed_ups.values() for nodes in curve})
    highest = log2(counts[-1])
    lowest = min(-1.0, log2(min(min(curve.values()) for curve in speed_ups.values())))

    def place(nodes: float, speed_up: float) -> Point:
        rise = (log2(speed_up) - lowest) / (highest - lowest)
        return LEFT + (RIGHT - LEFT) * log2(nodes) / highest, BOTTOM - (BOTTOM - TOP) * rise

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    for power in range(int(lowest), int(highest) + 1):
        y = place(1, 2.0**power)[1]
        parts.append(line([(LEFT, y), (RIGHT, y)], "#e0e0e0"))
        parts.append(label((LEFT - 10, y), f"{2.0**power:g}", "end"))
    for nodes in counts:
        x = place(nodes, 1)[0]
        parts += [
            line([(x, TOP), (x, BOTTOM)], "#e0e0e0"),
            label((x, BOTTOM + 16), str(nodes), "middle"),
        ]
    parts.append(label(((LEFT + RIGHT) / 2, BOTTOM + 36), "nodes", "middle"))
    title = label((-(TOP + BOTTOM) / 2, 16), "speed-up over one node", "middle")
    parts.append(f'<g transform="rotate(-90)">{title}</g>')
    ideal = [place(nodes, nodes) for nodes in counts]
    parts.append(line(ideal, "#999999", 'stroke-dasharray="5 4"'))
    parts.append(label((RIGHT + 12, TOP), "ideal", colour="#777777"))

    # Each label goes beside its curve's end, or as far below as keeps it clear of the last.
    label_y: float = TOP
    colours = dict(zip(speed_ups, cycle(COLOURS.split()), strict=False))
    for name in sorted(speed_ups, key=lambda name: -speed_ups[name][counts[-1]]):
        colour = colours[name]
        points = [place(nodes, speed_ups[name][nodes]) for nodes in counts]
        parts.append(line(points, colour, 'stroke-width="2"'))
        parts += [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3" fill="{colour}"/>' for x, y in points]
        label_y = max(points[-1][1], label_y + LABEL_SPACING)
        text = f"{name} {speed_ups[name][counts[-1]]:.1f}"
        parts.append(label((RIGHT + 12, label_y), text, colour=colour))

    size = f'width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}"'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    return "\n".join([svg, *parts, "</svg>\n"])
