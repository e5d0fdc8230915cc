"""The building blocks of input schemas."""

import re
from typing import Annotated, NamedTuple

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

# A cost is a sum of products of four inputs, and must stay finite.
LARGEST_NUMBER = 1e50


class UnknownField(NamedTuple):
    """Stands in for the value of an unknown field, to bring the known names into its error."""

    known: list[str]


class Schema(BaseModel):
    """Refuses unknown fields, and converts nothing: "5" is not a number."""

    model_config = ConfigDict(
        extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True
    )

    @model_validator(mode="before")
    @classmethod
    def _mark_unknown_fields(cls, given: object) -> object:
        known = cls.__pydantic_fields__
        if not isinstance(given, dict) or given.keys() <= known.keys():
            return given
        return given | dict.fromkeys(given.keys() - known.keys(), UnknownField(list(known)))


def digits_of_integer(value: object) -> object:
    return str(value) if type(value) is int else value


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _not_tiny(value: float) -> float:
    if value < 1 / LARGEST_NUMBER:
        raise ValueError(f"The number must be at least {1 / LARGEST_NUMBER:g}")
    return value


def _plain(text: str) -> str:
    # PostgreSQL cannot store NUL, and a terminal would obey escape codes.
    if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]", text):
        raise ValueError("Text cannot hold control characters")
    return text


Number = Annotated[float, Field(ge=-LARGEST_NUMBER, le=LARGEST_NUMBER)]
Amount = Annotated[float, Field(ge=0, le=LARGEST_NUMBER)]
# What is divided by must leave the quotient finite too.
Divisor = Annotated[float, Field(gt=0, le=LARGEST_NUMBER), AfterValidator(_not_tiny)]
Share = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=0, le=2**53), BeforeValidator(_whole)]
PositiveCount = Annotated[int, Field(ge=1, le=2**53), BeforeValidator(_whole)]
Priority = Annotated[int, Field(ge=-1000, le=1000), BeforeValidator(_whole)]
Name = Annotated[str, Field(max_length=200), AfterValidator(_plain)]
NodeId = Annotated[
    str,
    Field(min_length=1, max_length=200),
    AfterValidator(_plain),
    BeforeValidator(digits_of_integer, json_schema_input_type=str | int),
]
Matrix = list[list[Amount]]
