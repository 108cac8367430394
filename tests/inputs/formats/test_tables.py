import io
import unicodedata

import numpy as np
import openpyxl
import pytest

from mwmlab import InputError
from tests.graphs.edges import as_edges, edges_of

EDGES = [("Zoë", "NA", 1.5), ("NA", "007", 1200.25), ("007", "null", -3), ("null", "Zoë", 4)]
EDGE_TABLE = "source,target,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in EDGES)
MATRIX = (
    ",Zoë,NA,007,null\nZoë,0,1.5,,4\nNA,1.5,0,1200.25,inf\n007,,1200.25,0,-3\nnull,4,inf,-3,0\n"
)


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def workbook(text, cover=False):
    book = openpyxl.Workbook()
    sheet = book.active
    if cover:
        sheet["A1"] = "Read me"
        sheet = book.create_sheet()
    for line in text.splitlines():
        cells = [cell or None for cell in line.split(",")]
        sheet.append([None, *(float(cell) if cell and "." in cell else cell for cell in cells)])
    book.save(file := io.BytesIO())
    return file.getvalue()


VARIANTS = {
    "clean": str,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows code page": lambda text: text.encode("cp1252"),
    "two encodings": lambda text: text.encode().replace("ë".encode(), b"\xeb", 1),
    "separate accents": lambda text: text.replace("ë", unicodedata.normalize("NFD", "ë"), 1),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "thousands": lambda text: text.replace("1200.25", '"1,200.25"'),
    "minus sign": lambda text: text.replace("-", "−"),
    "cr": lambda text: text.replace("\n", "\r"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "no last line end": str.rstrip,
    "title": lambda text: "Pairs, spring term\n\n" + text,
    "export details": lambda text: "Exported,2024\nRows,4\n" + text,
    "separator hint": lambda text: "sep=|\n" + text.replace(",", "|"),
    "blank rows": lambda text: text.replace("\n", "\n,,\n \n"),
    "padding": lambda text: text.replace(",", " ,\xa0 "),
    "quotes": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "extra column": each_line(lambda line: line + ",remark"),
    "last separator": each_line(lambda line: line + ","),
    "header case": lambda text: text[: text.index("\n")].upper() + text[text.index("\n") :],
    "comments": lambda text: "# it's \"ours\n" + text + "# the end\n",
    "workbook": workbook,
    "second sheet": lambda text: workbook("Title\n\n" + text, cover=True),
}


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("table", [EDGE_TABLE, MATRIX], ids=["edges", "matrix"])
def test_variants_read_like_the_clean_table(read, table, variant):
    assert edges_of(read(VARIANTS[variant](table))) == as_edges(EDGES)


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("a b\nb c\n", {}, [("a", "b", 1), ("b", "c", 1)]),
        ("a,b\n", {}, [("a", "b", 1)]),
        ("1 2 {'age': 9, 'weight': 2.5}\n2 3 {}\n", {}, [(1, 2, 2.5), (2, 3, 1)]),
        ("u,v\nv,w\n", {}, [("u", "v", 1), ("v", "w", 1)]),
        ("p1,p2,3\n", {}, [("p1", "p2", 3)]),
        ("7 007 2\n", {}, [("7", "007", 2)]),
        ("1 2\t3\n2 3\t4\n", {}, [(1, 2, 3), (2, 3, 4)]),
        ("a b 1,5\nb c 2,5\n", {}, [("a", "b", 1.5), ("b", "c", 2.5)]),
        ('"A B" c 2 # why\n', {}, [("A B", "c", 2)]),
        ("1.0e+00 2.0e+00 0.5\n2 3 1\n", {}, [(1, 2, 0.5), (2, 3, 1)]),
        ("1 1000000000000000 9007199254740993\n", {}, [(1, 10**15, 2**53 + 1)]),
        ("0,1,2\n1,2,5\n2,0,3\n", {}, [(0, 1, 2), (1, 2, 5), (0, 2, 3)]),
        ("a;b;1,234\n", {}, [("a", "b", 1.234)]),
        ("a;b;1.234\n", {"decimal": ","}, [("a", "b", 1234)]),
        ("Mentor,Mentee,Fit\na,b,2\n", {}, [("a", "b", 2)]),
        ("Cost,To,id,From\n5,b,1,a\n", {}, [("a", "b", 5)]),
        (",x,y,z\n0,a,b,5\n", {}, [("a", "b", 5)]),
        ("id,partner,score,year\n1,2,5,1999\n", {}, [(1, 2, 5)]),
        ("x,y,fit,age1,age2\na,b,5,30,40\n", {}, [("a", "b", 5)]),
        ("Source,Target,Type\na,b,friend\n", {}, [("a", "b", 1)]),
        ("#Weight\tSource\tTarget\n5\t1\t2\n", {}, [(1, 2, 5)]),
        ("#x,#y,2\n", {"format": "edges"}, [("#x", "#y", 2)]),
        ("x,y,cost,score\na,b,1,2\n", {"weight": "Score"}, [("a", "b", 2)]),
        ("9,a,b,4\n", {"columns": "2,3,4"}, [("a", "b", 4)]),
        ("Иван,Пётр,2\n".encode("cp1251"), {"encoding": "cp1251"}, [("Иван", "Пётр", 2)]),
        ("% bip posweighted\n1 1 5\n", {}, [(("row", 1), ("column", 1), 5)]),
        ("  a b\na 0 3\nb 3 0\n", {}, [("a", "b", 3)]),
        (",a,b,c\na\nb,1\nc,2,3\n", {}, [("a", "b", 1), ("a", "c", 2), ("b", "c", 3)]),
        ("x,y,z\n0,1,2\n1,0,3\n2,3,0\n", {}, [("x", "y", 1), ("x", "z", 2), ("y", "z", 3)]),
        (",1,2\n1,0,4\n2,4,0\n", {}, [(1, 2, 4)]),
        ("0 4\n4 0\n", {"format": "matrix"}, [(1, 2, 4)]),
        (",x,y\na,1,\n", {}, [(("row", "a"), ("column", "x"), 1)]),
    ],
)
def test_layouts(read, text, options, edges):
    assert edges_of(read(text, **options)) == as_edges(edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("# only this\n", "only comments"),
        (bytes(range(256)), "no text file"),
        ("a,b,NaN\nc,d,1\n", "line 1: the weight 'NaN'"),
        ("a,b,heavy\nb,c,1\nc,d,1\n", "line 1: the weight 'heavy'"),
        ("u,v,w\na,b,1\nb,c,\n", "line 3: the weight is missing"),
        ("u,v,w\na,b,1_0\n", "line 2: .* not a number"),
        ("u,v,w\na,b,1e999\n", "line 2: the weight is inf"),
        ("u,v,w\na,b,1\nTotal,,1\n", "line 3: an end"),
        ("u,v,w\na,b,1,5\n", "line 2: found 4 fields"),
        ("u,v,w,note\na,b,12,x\nb,c,1", "line 3: .* cut short"),
        ('u,v,w,note\na,b,1,"x\nb,c,1,y\n', "line 2: a quotation mark"),
        ("1 2 3\n2 3 4\n3 4\n", "line 3: found 2 fields"),
        ("Ann Lee Bo 3\nBo Cy 4\nCy Di 5\n", "line 1: .* is no edge"),
        ("a;b;1.234\n", "decimal="),
        ('a,b,"1,234"\n', "decimal="),
        ("a;b;1,5\nb;c;2.5\n", "line 2: .* decimal mark"),
        ("x,y,cost,score\na,b,1,2\n", "could be the weight; choose with .*columns="),
        ("Mentor,Mentee\na,b\nb,c\n", "line 1 may be a header"),
        ("a,b,1\n#2,b,3\n", "line 2: '#2' may open a comment"),
        ("9 9 8\n" + "".join(f"{v} {v + 1} 5\n" for v in range(1, 9)), "line 1 may state the size"),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "line 1: the header states 3 edges"),
        ("% sym unweighted\n% 3 3 3\n1 2\n", "line 2: the header states 3 edges"),
        ("Иван,Пётр,2\n".encode("cp1251"), "line 1: .*encoding="),
        ("0 1 2\n1 0 3\n2 3 0\n", 'format="matrix"'),
        ("Who,Item,Sum,Year\na,1,2,1999\nb,4,5,2001\n", 'format="matrix"'),
        (",a,b,c\na,0,1,2\nb,1,0,3\n", "line 3: .* without a row for 'c'"),
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2\n", "line 4: found 1 entry"),
        (",a,b,c\na,0,1,2\nb,1,0,3\nd,2,3,0\n", "line 4: no column is called 'd'"),
        (workbook(EDGE_TABLE)[:-40], "no whole xlsx"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_wrong_or_ambiguous_gets_a_message(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_guesses_are_noted(read):
    notes = " ".join(read("Title\nWho;Whom;Fit\nZoë;b;1,5\nb;b;2\n".encode("cp1252")).notes)
    for guess in ("Windows-1252", "skipped 1 line", "line 2 as the header", "decimal", "1 self"):
        assert guess in notes


@pytest.mark.parametrize("separator", [" ", "\t", ",", " ; "])
@pytest.mark.parametrize("last", [(5, 6, 0.5), (5, 2**40, 1), ("5", "006", 1)])
def test_a_long_table_of_numbers_reads_like_any_other(read, separator, last):
    edges = [(u, u + 7, w) for u, w in enumerate(np.arange(-4000, 4000).tolist(), 1000)]
    if isinstance(last[0], str):
        edges = [(str(u), str(v), w) for u, v, w in edges]
    rows = [("from", "to", "weight"), *edges, last]
    text = "\n".join(separator.join(map(str, row)) for row in rows)
    assert edges_of(read(text)) == as_edges(rows[1:])
    with pytest.raises(InputError, match="line 8003: "):
        read(f"{text}\n1{separator}2{separator}3x\n")
