"""A network as a picture."""

from collections import defaultdict
from xml.etree.ElementTree import Element

from app.files.exports.result_sheets import Answer
from app.files.writers.svg import COLOURS, FAINT_INK, INK, add, drawing, file_of, shortened
from app.planning.networks.map_positions import lay_out
from app.planning.results.schemas import Link
from solvers.wording import with_unit

Point = list[float]

_WIDTH, _MOST_HEIGHT, _MARGIN, _TOP = 960.0, 720.0, 70.0, 110.0
_WIDEST_LINK, _MOST_LABELS = 9.0, 60
_SPOKE, _DIRECT, _TRUNK = "to and from hubs", "direct", "between hubs"
# In the order of drawing. A direct line is dashed, as it can lie on top of either other kind.
_COLOURS = {_SPOKE: "#8fb8d6", _TRUNK: COLOURS[1], _DIRECT: COLOURS[2]}
_KIND_OF_LEG = {"collection": _SPOKE, "transfer": _TRUNK, "distribution": _SPOKE, "direct": _DIRECT}


def map_of(answer: Answer) -> bytes:
    network, result = answer.request.network, answer.result
    basis, plane = lay_out(network)
    width, height = plane.max(axis=0).clip(min=1e-9)
    scale = min((_WIDTH - 2 * _MARGIN) / width, _MOST_HEIGHT / height)
    points = (plane - [width / 2, height]) * [scale, -scale] + [_WIDTH / 2, _TOP]
    bottom = _TOP + height * scale + _MARGIN
    root = drawing(_WIDTH, bottom, answer.title)
    hubs = "1 hub" if (count := len(result.hubs or [])) == 1 else f"{count} hubs"
    figures = [f"{len(network.nodes):,} nodes", hubs, result.status]
    if result.objective is not None:
        figures.append(f"{answer.request.model.objective} {result.objective:,.2f}")
    if result.summary and (longest := result.summary.longest_transit_time) is not None:
        figures.append(with_unit(f"longest transit time {longest:,.2f}", network.time_unit))
    figures += ["laid out from the distances"] * (basis == "distances")
    add(root, "text", " · ".join(figures), x=24, y=60, fill=FAINT_INK)
    at = dict(zip(network.ids, points.tolist(), strict=True))
    _draw_links(root, answer, at)
    _draw_nodes(root, answer, at)
    has_direct = any(link.leg == "direct" for link in result.links or [])
    kinds = [_TRUNK, _SPOKE, *[_DIRECT] * has_direct]
    for k, kind in enumerate(kinds):
        add(root, "rect", x=24 + 160 * k, y=bottom - 27, width=26, height=5, fill=_COLOURS[kind])
        add(root, "text", kind, x=58 + 160 * k, y=bottom - 20, fill=FAINT_INK)
    x = 34 + 160 * len(kinds) - 60 * has_direct
    add(root, "text", "Wider lines carry more flow.", x=x, y=bottom - 20, fill=FAINT_INK)
    return file_of(root)


def _draw_links(root: Element, answer: Answer, at: dict[str, Point]) -> None:
    """One line for both directions."""
    merged: dict[tuple[str, str, str], list[Link]] = defaultdict(list)
    for link in answer.result.links or []:
        ends = sorted((link.origin, link.destination))
        merged[_KIND_OF_LEG[link.leg], ends[0], ends[1]].append(link)
    flows = {key: sum(link.flow for link in links) for key, links in merged.items()}
    most = max(flows.values(), default=0) or 1
    group = add(root, "g", stroke_linecap="round", stroke_opacity="0.8")
    for key in sorted(flows, key=lambda key: (list(_COLOURS).index(key[0]), key)):
        (kind, one, other), flow = key, flows[key]
        (x1, y1), (x2, y2) = at[one], at[other]
        width, colour = max(0.5, _WIDEST_LINK * (flow / most) ** 0.6), _COLOURS[kind]
        line = add(group, "line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour, stroke_width=width)
        if kind == _DIRECT:
            line.attrib |= {"stroke-dasharray": "9 5", "stroke-linecap": "butt"}
        about = f"{one} and {other}{', direct' * (kind == _DIRECT)}: {flow:,.6g}"
        if trips := sum(link.trips or 0 for link in merged[key]):
            about += f" in {trips:,} {'trip' if trips == 1 else 'trips'}"
        add(line, "title", about)


def _draw_nodes(root: Element, answer: Answer, at: dict[str, Point]) -> None:
    nodes, hubs = answer.request.network.nodes, set(answer.result.hubs or [])
    is_small, sizes = len(nodes) <= _MOST_LABELS, answer.result.sizes or {}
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
            size = f" ({shortened(sizes[node.id], 14)})" if node.id in sizes else ""
            add(labels, "text", shortened(name, 22) + size, x=x, y=y - radius - 4, **style)
