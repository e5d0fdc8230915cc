"""A network as a picture."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from app.files.exports.result_sheets import Answer
from app.files.writers.svg import COLOURS, FAINT_INK, INK, add, drawing, file_of, shortened
from app.planning.networks.map_positions import lay_out

Point = list[float]

_WIDTH, _MOST_HEIGHT, _MARGIN, _TOP = 960.0, 720.0, 70.0, 110.0
_WIDEST_LINK, _MOST_LABELS = 9.0, 60
_SPOKE, _TRUNK = "#8fb8d6", COLOURS[1]


def map_of(answer: Answer) -> bytes:
    network, result = answer.request.network, answer.result
    basis, plane = lay_out(network)
    width, height = plane.max(axis=0).clip(min=1e-9)
    scale = min((_WIDTH - 2 * _MARGIN) / width, _MOST_HEIGHT / height)
    points = (plane - [width / 2, height]) * [scale, -scale] + [_WIDTH / 2, _TOP]
    bottom = _TOP + height * scale + _MARGIN
    root = drawing(_WIDTH, bottom, answer.title)
    figures = [f"{len(network.nodes):,} nodes", f"{len(result.hubs or [])} hubs", result.status]
    if result.objective is not None:
        figures.append(f"{answer.request.model.objective} {result.objective:,.2f}")
    figures += ["laid out from the distances"] * (basis == "distances")
    add(root, "text", " · ".join(figures), x=24, y=60, fill=FAINT_INK)
    at = dict(zip(network.ids, points.tolist(), strict=True))
    _draw_links(root, answer, at)
    _draw_nodes(root, answer, at)
    for k, (name, colour) in enumerate([("between hubs", _TRUNK), ("to and from hubs", _SPOKE)]):
        add(root, "rect", x=24 + 150 * k, y=bottom - 27, width=26, height=5, fill=colour)
        add(root, "text", name, x=58 + 150 * k, y=bottom - 20, fill=FAINT_INK)
    add(root, "text", "Wider lines carry more flow.", x=350, y=bottom - 20, fill=FAINT_INK)
    return file_of(root)


def _draw_links(root: Element, answer: Answer, at: dict[str, Point]) -> None:
    flows: dict[tuple[bool, str, str], float] = defaultdict(float)
    for link in answer.result.links or []:
        ends = sorted((link.origin, link.destination))
        flows[link.leg == "transfer", ends[0], ends[1]] += link.flow
    most = max(flows.values(), default=0) or 1
    group = add(root, "g", stroke_linecap="round", stroke_opacity="0.8")
    for (is_trunk, one, other), flow in sorted(flows.items()):
        (x1, y1), (x2, y2) = at[one], at[other]
        width, colour = max(0.5, _WIDEST_LINK * (flow / most) ** 0.6), (_SPOKE, _TRUNK)[is_trunk]
        line = add(group, "line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, stroke_width=width)
        add(line, "title", f"{one} and {other}: {flow:,.6g}")


def _draw_nodes(root: Element, answer: Answer, at: dict[str, Point]) -> None:
    nodes, hubs = answer.request.network.nodes, set(answer.result.hubs or [])
    is_small = len(nodes) <= _MOST_LABELS
    marks = add(root, "g", stroke="#fff")
    labels = add(root, "g", text_anchor="middle", stroke="#fff", stroke_width=3)
    labels.set("paint-order", "stroke")
    for node in sorted(nodes, key=lambda node: node.id in hubs):
        (x, y), is_hub, name = at[node.id], node.id in hubs, node.name or node.id
        radius = 9.0 if is_hub else 4.0 if is_small else 2.5
        mark = add(marks, "circle", cx=x, cy=y, r=radius, fill=INK if is_hub else COLOURS[0])
        add(mark, "title", f"{node.id} ({node.name})" if node.name else node.id)
        if is_hub or is_small:
            style = {"font_weight": 700} if is_hub else {"font_size": 11, "fill": FAINT_INK}
            add(labels, "text", shortened(name, 22), x=x, y=y - radius - 4, **style)
