"""Which table serves for what."""

from collections import Counter, defaultdict

from app.files.readers.cells.grid import stem_of
from app.files.readers.findings import Findings
from app.files.readers.names.vocabulary import (
    NAMED,
    STATED,
    WEAK,
    Guess,
    key_of,
    names_a_scenario,
    role_of_table,
    scenario_in,
)
from app.files.readers.options import FACTOR_ROLES, NODE_ROLES, PAIR_ROLES, POSITION_ROLES, Role
from app.files.readers.tables.contents import Contents
from app.files.readers.tables.table import Layout, Table
from app.planning.input.faults import Fault, quote, some_of

_SUITED: dict[Layout, tuple[Role, ...]] = {
    "matrix": PAIR_ROLES,
    "list": (*PAIR_ROLES, "probability"),
    "nodes": (*NODE_ROLES, "id"),
    "scenarios": ("probability",),
    "value": (*FACTOR_ROLES, "fixed_cost", "capacity"),
}


def settle_roles(contents: Contents, findings: Findings) -> None:
    """Leaves at most one table for each role and scenario. The others get the role ignore."""
    tables = contents.tables
    listed = {
        key_of(scenario_in(text))
        for table in tables
        if table.layout == "scenarios"
        for text in table.keys["scenario"].texts
    }
    by_source = defaultdict(list)
    for table in tables:
        by_source[table.source].append(table)
    for source, own in by_source.items():
        _name(own, contents.named[source], findings)
        for table in own:
            _mark_scenario(table, contents.named[source], listed)
    rivals = defaultdict(list)
    for table in tables:
        if table.role not in ("ignore", "id"):
            scenarios = "scenario" in table.keys and table.role in PAIR_ROLES
            rivals[table.role, table.scenario and key_of(table.scenario), scenarios].append(table)
    for group in rivals.values():
        _keep_the_strongest(group, findings)
    findings.stop_on_faults()
    _place_the_unnamed(tables, findings)
    findings.stop_on_faults()


def _name(tables: list[Table], named: Guess | None, findings: Findings) -> None:
    """Weigh the headers of one source against its name."""
    first = tables[0]
    suited = _SUITED[first.layout]
    if named and named.role == "ignore" and named.strength == STATED:
        for table in tables:
            table.guess = named
        return
    for table in tables:
        if table.guess and table.role not in (*_SUITED[table.layout], "ignore"):
            table.guess = Guess("ignore", WEAK)
        table.lists_the_nodes |= bool(named and named.role == "nodes" and "id" in table.keys)
    if named is None and first.layout == "matrix":
        named = role_of_table(first.title)
    if named is None or named.role in ("nodes", "scenario"):
        return
    if named.role not in suited:
        if named.strength == STATED:
            message = f"It is stated to be the {named.role}, but its layout is: {first.layout}."
            remedy = f"Give it one of the roles {', '.join(suited)}, or check its header."
            findings.add(first.values.fault(0, "unknown_layout", message, remedy, "role"))
        elif first.layout == "matrix" and named.strength == NAMED:
            first.guess = Guess("ignore", NAMED)
        return
    agreeing = [table for table in tables if table.role == named.role]
    open_ones = [
        table
        for table in tables
        if table.guess is None
        or (table.guess.strength < named.strength and table.role not in ("name", "probability"))
    ]
    unknown = [table for table in open_ones if table.guess is None]
    for table in agreeing or unknown or (open_ones if len(open_ones) == 1 else []):
        own = table.guess.strength if table.guess else 0
        # Of several columns that agree with the name, the header still picks one.
        is_plain = len(agreeing) > 1 and own < max(
            one.guess.strength for one in agreeing if one.guess
        )
        if not is_plain:
            table.guess = Guess(named.role, max(named.strength, own))


def _mark_scenario(table: Table, named: Guess | None, listed: set[str]) -> None:
    if table.layout not in ("matrix", "list") or "scenario" in table.keys:
        return
    name = table.source.sheet or stem_of(table.source.file)
    is_stated = named is not None and named.strength == STATED
    if named == ("scenario", STATED) or (
        not is_stated and (names_a_scenario(name) or key_of(scenario_in(name)) in listed)
    ):
        table.scenario = scenario_in(name)
        by_name = role_of_table(name)
        table.guess = table.guess or Guess(
            "distance" if by_name and by_name.role == "distance" else "demand", NAMED
        )


def _keep_the_strongest(rivals: list[Table], findings: Findings) -> None:
    strengths = [table.guess.strength if table.guess else 0 for table in rivals]
    best = [table for table, own in zip(rivals, strengths, strict=True) if own == max(strengths)]
    role = best[0].role
    if len(best) > 1 and role != "name":
        _ask(best, role, findings)
    for table in rivals:
        if table is not best[0]:
            table.guess = Guess("ignore", NAMED)
            table.notes = [f"the {role} is taken from {best[0]}"]
            if max(strengths) < STATED and role != "name":
                findings.warn(f"The {role} is taken from {best[0]}, and not from {table}.")


def _ask(rivals: list[Table], role: Role, findings: Findings) -> None:
    names = _names_of(rivals)
    message = f"{len(rivals)} tables can be the {role}: {some_of(names, most=12)}."
    remedy = f"Choose with the option role, such as {quote(f'{names[0]}={role}', 200)}."
    if role == "demand":
        remedy += " If they are scenarios, give each the role scenario."
    findings.add(rivals[0].values.fault(0, "ambiguous_role", message, remedy, "role"))


def _names_of(tables: list[Table]) -> list[str]:
    """The shortest that tell them apart."""
    paths = [
        [part for part in (table.source.file, table.source.sheet, table.header) if part]
        for table in tables
    ]
    counts = Counter(part for path in paths for part in path)
    return [
        next((part for part in reversed(path) if counts[part] == 1), ":".join(path))
        for path in paths
    ]


def _place_the_unnamed(tables: list[Table], findings: Findings) -> None:
    roles = {table.role for table in tables}
    used = {table.source for table in tables if table.role != "ignore"}
    unnamed = [table for table in tables if table.guess is None and table.source not in used]
    pairs = [table for table in unnamed if table.layout in ("matrix", "list")]
    lacking = [role for role in PAIR_ROLES if role not in roles]
    has_positions = not roles.isdisjoint(POSITION_ROLES)
    needed = [role for role in lacking if role == "demand" or not has_positions]
    if len(pairs) == 1 and len(needed) == 1:
        pairs[0].guess = Guess(needed[0], WEAK)
        findings.warn(f"{pairs[0]} is taken for the {needed[0]}, as no other table can be that.")
        unnamed.remove(pairs[0])
    elif not pairs and "demand" in lacking:
        message = "No table holds the demand."
        remedy = "Add a matrix or a list of origin, destination and demand, or set the option role."
        findings.add(Fault(code="missing_table", message=message, remedy=remedy, option="role"))
    for table, name in zip(unnamed, _names_of(unnamed), strict=True):
        is_of_pairs = table in pairs
        example = (lacking or ["scenario"])[0] if is_of_pairs else _SUITED[table.layout][-1]
        example = "fixed_cost" if table.layout == "nodes" else example
        remedy = f"Set the option role, such as {quote(f'{name}={example}', 200)}, or ignore."
        if table.lists_the_nodes:
            continue
        if table.source.sheet is None or (is_of_pairs and lacking):
            message = "Neither its name nor its header says what it holds."
            findings.add(table.values.fault(0, "ambiguous_role", message, remedy, "role"))
        elif table.layout != "value":
            findings.warn(f"{table} was left out, as nothing says what it holds. {remedy}")
