"""An XCSP3 instance as plain data. pycsp3 parses its variables, lists, expressions and tuples.

That parser passes over what it does not know, so each element is first held against the forms of XCSP3-core.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import StringIO
from itertools import product
from typing import Any
from xml.etree.ElementTree import Element, ParseError
from xml.parsers import expat

from pycsp3.classes.auxiliary.enums import TypeCtrArg
from pycsp3.classes.nodes import Node
from pycsp3.parser import methods
from pycsp3.parser.xentries import XVar
from pycsp3.parser.xparser import ParserXCSP3

from putlog._translators.terms import Ranges, merged
from putlog._translators.translator import Refusal
from putlog._translators.xcsp3_model import (
    ARITIES,
    FORMS,
    OPTIONS,
    Call,
    Condition,
    Constraint,
    Content,
    Expression,
    Var,
)

REMARKS = {"id", "class", "note"}
MALFORMED = (AssertionError, AttributeError, IndexError, KeyError, RecursionError, TypeError, ValueError)


@dataclass
class Objective:
    is_maximised: bool
    constraint: Constraint  # Its tag is the objective's type.


class VariableParser(ParserXCSP3):  # type: ignore[misc]
    """Leaves all but the tree to be parsed later."""

    def __init__(self, text: str) -> None:
        super().__init__(StringIO(text))

    def leave(self, elements: object) -> None:
        pass

    parse_variables = parse_constraints = parse_objectives = parse_annotations = leave


def start_lines(text: str) -> list[int]:
    """Of each element, in the order of the text."""
    lines: list[int] = []
    parser = expat.ParserCreate()

    def refuse_doctype(*_: object) -> None:
        raise Refusal("a DOCTYPE is not supported", parser.CurrentLineNumber)

    parser.StartElementHandler = lambda *_: lines.append(parser.CurrentLineNumber)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise Refusal(f"this is not well-formed XML: {expat.ErrorString(error.code)}", error.lineno) from None
    return lines


def ranges_in(items: Content) -> Ranges:
    return merged((item.start, item.stop - 1) if isinstance(item, range) else (item + 0, item) for item in items)


class Instance:
    def __init__(self, text: str) -> None:
        lines = start_lines(text)
        try:
            self.parser = VariableParser(text)
        except ParseError as error:
            raise Refusal(f"this is not well-formed XML: {error}") from None
        root = self.parser.tree.getroot()
        self.lines = dict(zip(root.iter(), lines, strict=True))
        self.names: list[str] = []
        self.domains: list[Ranges] = []
        self.variables: dict[str, Var] = {}
        self.constraints: list[Constraint] = []
        self.objective: Objective | None = None
        self.tables: dict[str, Any] = {}
        with self.at(root):
            self.expect(root, "instance", {"format", "type"}, "variables( constraints)?( objectives)?( annotations)?")
            if root.get("type") != ("CSP" if root.find("objectives") is None else "COP"):
                raise Refusal('expected type="CSP", or type="COP" with <objectives>')
            self.read_variables(root[0])
            for block in root.findall("constraints"):
                self.read_block(block)
            for objectives in root.findall("objectives"):
                self.read_objective(objectives)

    @contextmanager
    def at(self, element: Element) -> Iterator[None]:
        """Gives a refusal the element's name and line, unless it has a line already."""
        try:
            yield
        except Refusal as refusal:
            raise refusal if refusal.line else Refusal(f"<{element.tag}>: {refusal}", self.lines[element]) from None
        except MALFORMED:
            raise Refusal(f"<{element.tag}>: this is not in the form of XCSP3-core", self.lines[element]) from None

    def expect(self, element: Element, tag: str, attributes: set[str], children: str) -> None:
        """The tag and the children's tags, with blanks between those, must match these patterns."""
        with self.at(element):
            if not re.fullmatch(tag, element.tag):
                raise Refusal("this element is not supported here")
            if unknown := sorted(set(element.attrib) - attributes - REMARKS):
                raise Refusal(f"the attribute {unknown[0]} is not supported")
            if not re.fullmatch(children, tags := " ".join(child.tag for child in element)):
                raise Refusal(f"the form with the children [{tags[:200]}] is not supported")
            if len(element) and "".join([element.text or "", *(child.tail or "" for child in element)]).strip():
                raise Refusal("there is text between its children")

    def read_variables(self, variables: Element) -> None:
        self.expect(variables, "variables", set(), ".*")
        for element in variables:
            self.expect(element, "var|array", {"size", "as", "type"}, "(domain ?)*" if element.tag == "array" else "")
            for child in element:
                self.expect(child, "domain", {"for", "as"}, "")
            with self.at(element):
                self.read_variable(element)

    def read_variable(self, element: Element) -> None:
        if element.get("type", "integer") != "integer":
            raise Refusal(f"variables of the type {element.get('type')} are not supported")
        if element.attrib["id"] in self.parser.map_for_vars or element.attrib["id"] in self.parser.map_for_arrays:
            raise Refusal("this id is taken")
        if element.tag == "array" and not re.fullmatch(r"(\[[1-9]\d*\])+", element.attrib["size"]):
            raise Refusal("expected a size such as [3][4]")
        self.parser.vEntries = []
        ParserXCSP3.parse_variables(self.parser, [element])
        for child in element:
            self.check_indices(child.attrib["for"])
        for variable in getattr(entry := self.parser.vEntries[0], "variables", [entry]):
            if variable is not None:
                self.variables[variable.id] = Var(len(self.names), variable.id)
                self.names.append(variable.id)
                self.domains.append(ranges_in(variable.domain))

    def cells_of(self, token: str) -> list[str]:
        """The names that a token such as x[1..2][] stands for, whether or not they are all variables."""
        name, indices = token.partition("[")[0], re.findall(r"\[([^]]*)\]", token)
        if not indices:
            return [name]
        sizes = self.parser.map_for_arrays[name].size if name in self.parser.map_for_arrays else []
        spans = [
            range(int(at.split("..")[0] or 0), int(at.split("..")[-1] or size - 1) + 1)
            for at, size in zip(indices, sizes, strict=False)
        ]
        if len(indices) != len(sizes) or not all(
            0 <= span.start < span.stop <= size for span, size in zip(spans, sizes, strict=True)
        ):
            raise Refusal(f"there is no variable {token}")
        return [name + "".join(f"[{index}]" for index in cell) for cell in product(*spans)]

    def check_indices(self, text: str) -> None:
        for token in re.findall(r"\w+(?:\[[^]]*\])+", text):
            if token not in self.variables:
                self.cells_of(token)

    def read_block(self, block: Element) -> None:
        self.expect(block, "constraints|block", set(), ".*")
        for element in block:
            with self.at(element):
                if element.tag == "block":
                    self.read_block(element)
                elif element.tag == "group":
                    self.expect(element, "group", set(), r"\w+( args)+")
                    for row in element[1:]:
                        self.expect(row, "args", set(), "")
                        with self.at(row):
                            self.read_constraint(element[0], self.tokens_of(row), self.lines[row])
                elif element.tag == "slide":
                    self.read_slide(element)
                else:
                    self.read_constraint(element, [], self.lines[element])

    def tokens_of(self, element: Element) -> list[str]:
        def text_of(item: Content) -> str:
            return f"{item.start}..{item.stop - 1}" if isinstance(item, range) else str(item)

        return [text_of(item) for item in self.parse("list", element.text or "")]

    def read_slide(self, slide: Element) -> None:
        self.expect(slide, "slide", {"circular"}, r"list \w+")
        self.expect(slide[0], "list", {"offset", "collect"}, "")
        tokens, step = self.tokens_of(slide[0]), int(slide[0].get("offset", 1))
        width = 1 + max(map(int, re.findall(r"%(\d+)", "".join(slide[1].itertext()))))
        if int(slide[0].get("collect", width)) != width or step < 1:
            raise Refusal("expected a positive offset, and to collect a variable for each parameter")
        is_circular = {"true": True, "false": False}[slide.get("circular", "false")]
        for first in range(0, len(tokens) if is_circular else len(tokens) - width + 1, step):
            self.read_constraint(slide[1], [tokens[(first + i) % len(tokens)] for i in range(width)], self.lines[slide])

    def read_constraint(self, element: Element, arguments: list[str], line: int) -> None:
        self.expect(element, "|".join(FORMS), OPTIONS.get(element.tag, set()), FORMS.get(element.tag, ""))
        self.constraints.append(self.parts_of(element, element.tag, arguments, line))

    def parts_of(self, element: Element, tag: str, arguments: list[str], line: int) -> Constraint:
        constraint = Constraint(tag, line, element.get("id", ""), {}, dict(element.attrib))
        sole = "function" if tag in ("intension", "expression") else "list"
        texts = [(child.tag, child.text or "") for child in element] or [(sole, element.text or "")]
        used = 1 + max(
            (int(each) for _, text in texts if "%" in text for each in re.findall(r"%(\d+)", text)), default=-1
        )
        for child in element:
            self.expect(child, ".*", OPTIONS.get(f"{tag} {child.tag}", set()), "")
            constraint.options |= {f"{child.tag} {key}": value for key, value in child.attrib.items()}
        for name, text in texts:
            if "%" in text:
                text = text.replace("%...", ("," if name == "function" else " ").join(arguments[used:]))
                text = re.sub(r"%(\d+)", lambda found: arguments[int(found[1])], text)
            constraint.parts.setdefault(name, []).append(self.parse(name, text))
            constraint.text += f" <{name}> {' '.join(text[:200].split())} </{name}>"
        constraint.text = f"<{element.tag}>{constraint.text} </{element.tag}>"
        return constraint

    def parse(self, name: str, text: str) -> Content:
        holder = Element(name)
        holder.text = text = text.strip()
        if name in ("supports", "conflicts"):
            return self.tables[text] if text in self.tables else self.tables.setdefault(text, self.parse_table(holder))
        if name in ("operator", "start", "final"):
            return text.split() if name == "final" else text
        if text.count("(") != text.count(")") or (text.startswith("(") and not text.endswith(")")):
            raise Refusal(f"the brackets of <{name}> do not match")
        if name == "transitions":
            return self.parser.parsing(TypeCtrArg.TRANSITIONS, holder)
        self.check_indices(text)
        if name == "condition":
            return self.parse_condition("".join(text.split()))
        if name == "function":
            expression = self.plain(methods.parse_expression(self.parser, "".join(text.split())))
            if str(expression) != "".join(text.split()).replace("+", ""):
                raise Refusal("expected one expression")
            return expression
        if name == "matrix" or text.startswith("("):
            return self.plain(self.parser.parsing(TypeCtrArg.MATRIX, holder))
        return self.plain(methods.parse_sequence(self.parser, text)) if text else []

    def parse_table(self, holder: Element) -> Content:
        """Rows, or for one variable ranges."""
        if not (text := holder.text or "").startswith("("):
            return ranges_in(methods.parse_tuples(holder, False)[0] or []) if text else []
        holder.text = "".join(text.split())
        if not holder.text.endswith(")"):
            raise Refusal("the last tuple is not closed")
        rows = methods.parse_tuples(holder, False)[0]
        return [[value if isinstance(value, int) else None for value in row] for row in rows]

    def parse_condition(self, text: str) -> Condition:
        found = re.fullmatch(r"\((lt|le|ge|gt|eq|ne|in|notin),(.*)\)", text)
        if found is None:
            raise Refusal("expected a condition such as (le,10)")
        if not found[1].endswith("in"):
            (operand,) = self.plain(methods.parse_sequence(self.parser, found[2]))
            return Condition(found[1], operand)
        members = re.sub(r"^set\((.*)\)$|^{(.*)}$", r"\1\2", found[2])
        return Condition(found[1], ranges_in(methods.parse_sequence(self.parser, members, ",")) if members else [])

    def plain(self, parsed: Content) -> Content:
        if isinstance(parsed, list):
            return [self.plain(item) for item in parsed]
        if isinstance(parsed, XVar):
            return self.variables[parsed.id]
        if isinstance(parsed, int | range):
            return parsed
        if not isinstance(parsed, Node):
            raise Refusal(f"there is no variable {parsed}")
        if not isinstance(parsed.cnt, list):
            return self.plain(parsed.cnt if parsed.type.name != "PAR" else f"%{parsed.cnt}")
        operator = parsed.type.name.lower()
        if len(parsed.cnt) not in ARITIES.get(operator, ()):
            raise Refusal(f"{operator}, with {len(parsed.cnt)} operands, is not supported")
        operands: list[Expression] = self.plain(parsed.cnt)
        return Call(operator, operands)

    def read_objective(self, objectives: Element) -> None:
        self.expect(objectives, "objectives", set(), "minimize|maximize")
        self.expect(element := objectives[0], "minimize|maximize", {"type"}, "(list( coeffs)?)?")
        with self.at(element):
            kind = element.get("type", "expression")
            if kind not in ("expression", "sum", "product", "minimum", "maximum", "nValues"):
                raise Refusal(f"the type {kind} is not supported")
            self.objective = Objective(element.tag == "maximize", self.parts_of(element, kind, [], self.lines[element]))
