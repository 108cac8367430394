"""NetworkX's `write_edgelist`, which ends each line with a dict of attributes."""

import re
from dataclasses import replace

from ....graphs.notes import Doubt, left_unused, listed
from ...objects.attributes import weight_attribute
from ...options import ReadOptions
from ...spelling import option
from ...tables.columns import is_weight_name
from ..content import Content

_FIRST_LINE = re.compile(rb"(?:#[^\n]*\n)*+(?:\S+ \S+( )|[^\n{]+([,;\t]))\{[^\n]*\}(?:\n|$)")
_NUMBER = rb"(?:np\.\w+\()?"
_NAME = re.compile(rb"'([^'\n]*)': (%b[-+.\d])?" % _NUMBER)
_SAMPLE = 1 << 20


def with_plain_weights(
    data: Content, options: ReadOptions
) -> tuple[Content, ReadOptions, list[str], str | None]:
    """The text with a number for each dict, the options for it, notes, and the weight's name."""
    first = _FIRST_LINE.match(data)
    if first is None:
        return data, options, [], None
    separator = first[1] or first[2]
    sought = b"'%b': " % str(options.weight or "weight").encode()
    has_sought = data.find(sought) >= 0
    found = set(_NAME.findall(data, 0, _SAMPLE if has_sought else len(data)))
    found |= {(sought[1:-3], b"")} if has_sought else set()
    names = sorted({name.decode() for name, _ in found})
    numeric = sorted({name.decode() for name, number in found if number})
    name = str(weight_attribute(names, [*filter(is_weight_name, numeric)], options.weight))
    others = [other for other in numeric if other != name]
    notes = left_unused("attribute", others)
    if name not in names and others:
        notes = [Doubt(f"every edge weighs 1; {option('weight')} names one of {listed(others)}")]
    attributes = re.compile(
        rb"(?m)%b\{(?:[^{}\n]*?'%b': %b([^,{}()\n]++))?+[^{}\n]*+\}$"
        % (re.escape(separator), re.escape(name.encode()), _NUMBER)
    )
    plain = attributes.sub(lambda line: separator + (line[1] or b"1"), data)
    return plain, replace(options, weight=None, format=options.format or "edges"), notes, name
