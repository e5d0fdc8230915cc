"""The public interface, as lines of text that can be compared between versions.

A program may rely on each line. One that starts with `DEMAND` instead tells what a caller must do.
As a script this prints the lines of the hubloc that is installed, so it imports no other test code.
"""

import inspect
import json
import re
import sys
import typing

import typer

import solvers
from app.cli.main import cli
from app.service.settings import Settings

DEMAND = "! "
# Whether a larger value of the limit lets more in.
LIMITS = {
    **dict.fromkeys(["maximum", "exclusiveMaximum", "maxLength", "maxItems"], True),
    **dict.fromkeys(["minimum", "exclusiveMinimum", "minLength", "minItems"], False),
}


def interface(openapi, example_names, metrics):
    """The arguments are what a server answers."""
    return sorted(
        {
            *_routes(openapi),
            *_commands("hubloc", typer.main.get_command(cli)),
            *(f"setting {name} = {field.default}" for name, field in Settings.model_fields.items()),
            *(f"example {name}" for name in example_names),
            *(f"metric {line}" for line in re.findall(r"^# TYPE (hubloc.*)", metrics, re.M)),
            *_python(),
        }
    )


def breaks(released, today):
    """The lines that are no longer offered, and new demands on callers of what was released."""
    known = {_subject(line) for line in released}
    old_demands = {line for line in released if line.startswith(DEMAND)}
    demands = {line for line in today if line.startswith(DEMAND) and _subject(line) in known}
    added = {line for line in demands if not any(_follows(line, old) for old in old_demands)}
    lost = set(released) - old_demands - set(today)
    return sorted({line for line in lost if not _has_only_gained_fields(line, today)} | added)


def _has_only_gained_fields(released, today):
    """Whether the line gives an object as a default, and all its fields are still as they were."""
    head, found, old = released.partition(": defaults to {")
    later = (line.removeprefix(head + found) for line in today if line.startswith(head + found))
    return bool(found) and any(
        json.loads("{" + old).items() <= json.loads("{" + new).items() for new in later
    )


def _subject(line):
    return line.removeprefix(DEMAND).partition(": ")[0]


def _follows(demand, released):
    """Whether whoever meets the released demand also meets this one."""
    (*head, new), (*old_head, old) = demand.split(), released.split()
    if head != old_head or head[-1] not in LIMITS:
        return demand == released
    return float(new) >= float(old) if LIMITS[head[-1]] else float(new) <= float(old)


def _routes(openapi):
    schemas, sent, returned = openapi["components"]["schemas"], [], []
    for path, operations in openapi["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            yield f"{route}: is named {operation['operationId']}"
            for parameter in operation.get("parameters", []):
                name = f"{parameter['in']} {parameter['name']}"
                yield from _sent(f"{route} {name}", parameter["schema"])
                if parameter.get("required"):
                    yield f"{DEMAND}{route}: needs {name}"
            for media, body in operation.get("requestBody", {}).get("content", {}).items():
                yield from _sent(f"{route} {media}", body["schema"])
                sent.append(body["schema"])
            for status, reply in operation["responses"].items():
                returned.append(reply)
                if status < "400":
                    yield f"{route}: answers {status}"
                    for media, body in reply.get("content", {}).items():
                        yield from _returned(f"{route} {media} reply", body.get("schema", {}))
    for name in _reached(sent, schemas):
        yield from _sent(name, schemas[name])
    for name in _reached(returned, schemas):
        yield from _returned(name, schemas[name])


def _reached(parts, schemas):
    names = set()
    while new := set(re.findall(r'#/components/schemas/([^"]+)', json.dumps(parts))) - names:
        names |= new
        parts = [schemas[name] for name in new]
    return names


def _choices(schema):
    return schema.get("anyOf") or schema.get("oneOf") or [schema]


def _type_of(choice):
    if "$ref" in choice:
        return choice["$ref"].rpartition("/")[2]
    return choice.get("type", "anything")


def _values_of(choice):
    return choice.get("enum", [choice["const"]] if "const" in choice else [])


def _parts_of(choice):
    yield from ((f".{name}", field) for name, field in choice.get("properties", {}).items())
    if "items" in choice:
        yield "[]", choice["items"]


def _sent(place, schema):
    """Callers may be offered more types and values, and looser limits."""
    if schema.get("default") is not None:
        yield f"{place}: defaults to {json.dumps(schema['default'])}"
    for choice in _choices(schema):
        typed = f"{place} as {_type_of(choice)}"
        for offer in [json.dumps(value) for value in _values_of(choice)] or ["it"]:
            yield f"{typed}: takes {offer}"
        for limit in LIMITS.keys() & choice.keys():
            yield f"{DEMAND}{typed}: {limit} {choice[limit]:g}"
        for name in choice.get("required", []):
            yield f"{DEMAND}{typed}: needs {name}"
        for step, part in _parts_of(choice):
            yield from _sent(place + step, part)


def _returned(place, schema):
    """Replies may gain fields, and new features may bring new values, but no new null."""
    if "null" not in map(_type_of, _choices(schema)):
        yield f"{place}: is never null"
    for choice in _choices(schema):
        yield f"{place}: gives {_type_of(choice)}"
        for value in _values_of(choice):
            yield f"{place}: may be {json.dumps(value)}"
        for name in choice.get("required", []):
            yield f"{place}: always has {name}"
        for step, part in _parts_of(choice):
            yield from _returned(place + step, part)


def _commands(name, command):
    yield f"{name}: is a command"
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    for parameter in command.params:
        is_argument = parameter in arguments
        spellings = [*parameter.opts, *parameter.secondary_opts]
        for spelling in (
            [f"argument {arguments.index(parameter) + 1}"] if is_argument else spellings
        ):
            yield f"{name}: takes {spelling}{' alone' * getattr(parameter, 'is_flag', False)}"
            for choice in _literals_in(typing.get_type_hints(command.callback).get(parameter.name)):
                yield f"{name}: takes {spelling} {choice}"
            if parameter.default not in (None, False):
                yield f"{name}: {spelling} defaults to {parameter.default}"
            if parameter.required:
                yield f"{DEMAND}{name}: needs {spelling}"
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {word}", subcommand)


def _python():
    for name in solvers.__all__:
        found = getattr(solvers, name)
        yield from _signature(f"solvers.{name}", found)
        if inspect.isclass(found):
            yield from _members(f"solvers.{name}", found)
    example = solvers.Problem([[0]], [[0]])
    yield from (f"solvers.Problem: has {name}" for name in vars(example) if name[0] != "_")
    # The classes of a solution's fields come with it.
    for hint in typing.get_type_hints(solvers.Solution).values():
        for part in _classes_in(hint):
            yield from _members(f"solvers.Solution's {part.__name__}", part)


def _classes_in(hint):
    if getattr(hint, "__module__", "").startswith("solvers"):
        yield hint
    for part in typing.get_args(hint):
        yield from _classes_in(part)


def _members(place, owner):
    fields = getattr(owner, "__dataclass_fields__", ())
    for name in {*fields, *(name for name in vars(owner) if name[0] != "_")}:
        yield f"{place}: has {name}"
        if inspect.isroutine(member := getattr(owner, name, None)):
            yield from _signature(f"{place}.{name}", member)
    if hasattr(owner, "_fields"):
        yield f"{place}: unpacks to {', '.join(owner._fields)}"


def _signature(place, function):
    yield f"{place}: can be called"
    for position, parameter in enumerate(inspect.signature(function).parameters.values(), 1):
        name = parameter.name
        yield f"{place}: takes {name}"
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{place}: takes {name} in position {position}"
        if parameter.default is parameter.empty:
            yield f"{DEMAND}{place}: needs {name}"
        else:
            yield f"{place}: {name} defaults to {parameter.default!r}"
        for value in _literals_in(parameter.annotation):
            yield f"{place}: takes {name}={value!r}"


def _literals_in(hint):
    if typing.get_origin(hint) is typing.Literal:
        return typing.get_args(hint)
    return [value for part in typing.get_args(hint) for value in _literals_in(part)]


if __name__ == "__main__":
    print(*interface(**json.load(sys.stdin)), sep="\n")
