"""Works out the plain formulas of a workbook, to tell a true result of 0 from a result that was never worked out.

Some programs that write workbooks store 0 for every formula. The values found here are never used as offsets.
"""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping

from cadnav.files.offsets.numbers import Settled
from cadnav.files.offsets.sheet import Row

MAX_FORMULA = 200  # characters
MAX_RANGE = 1000  # cells

_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[[list[float]], float]] = {
    "SUM": sum,
    "MIN": min,
    "MAX": max,
    "ABS": lambda values: abs(values[0]),
    "SQRT": lambda values: math.sqrt(values[0]),
}
_CELLS = re.compile(r"[A-Z]{1,3}[1-9]\d{0,6}(?:_[A-Z]{1,3}[1-9]\d{0,6})?")


def work_out(formula: str, rows: Mapping[int, Row]) -> float | None:
    """The result of arithmetic on numbers and on cells of the same sheet.

    Args:
        formula: As it was entered, such as `=B3-B2`.
        rows: The stored values of the sheet, by row number.

    Returns:
        The result, or None if the formula is of another kind.
    """
    if len(formula) > MAX_FORMULA or "#" in formula:
        return None
    expression = formula.removeprefix("=").upper().replace("$", "").replace("^", "**").replace(":", "_")
    try:
        return float(_value(ast.parse(expression.strip(), mode="eval").body, rows))
    except (SyntaxError, ValueError, ArithmeticError, IndexError):
        return None


def _value(node: ast.expr, rows: Mapping[int, Row]) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name) if "_" not in name:
            return sum(_numbers_in(name, rows))
        case ast.UnaryOp(operand=ast.BinOp(op=ast.Pow())):
            raise ValueError("a spreadsheet takes the sign before the power")
        case ast.UnaryOp(op=ast.UAdd()):
            return _value(node.operand, rows)
        case ast.UnaryOp(op=ast.USub()):
            return -_value(node.operand, rows)
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return _OPERATORS[type(node.op)](_value(node.left, rows), _value(node.right, rows))
        case ast.Call(func=ast.Name(id=name)) if name in _FUNCTIONS:
            values: list[float] = []
            for argument in node.args:
                values += _numbers_in(argument.id, rows) if isinstance(argument, ast.Name) else [_value(argument, rows)]
            return _FUNCTIONS[name](values)
    raise ValueError("this is not plain arithmetic")


def _numbers_in(name: str, rows: Mapping[int, Row]) -> list[float]:
    """The numbers in a cell such as `B2`, or in a range written `B2_B9`."""
    from openpyxl.utils import range_boundaries

    if not _CELLS.fullmatch(name):
        raise ValueError("this names no cell")
    left, top, right, bottom = range_boundaries(name.replace("_", ":"))
    if right < left or not 0 < (right - left + 1) * (bottom - top + 1) <= MAX_RANGE:
        raise ValueError("the range is too large, or is written backwards")
    lines = [line for line in range(top, bottom + 1) if line in rows]
    texts = [text for line in lines for text in rows[line].cells[left - 1 : right] if text]
    if not all(isinstance(text, Settled) for text in texts):
        raise ValueError("a cell holds text")
    return [float(text) for text in texts]
