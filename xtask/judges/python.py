"""What Python itself says of Python source, for `cargo xtask conformance` and `recovery`.

python.py --library        the path of each source file of the standard library
python.py --later FILE     the line and kind of each construct in FILE that is newer than 3.8
python.py TEXTS.json       for each text in a JSON list, its syntax error or ""
"""

import ast
import json
import sys
import sysconfig
import warnings
from collections.abc import Iterator
from pathlib import Path


def error(text: str) -> str:
    try:
        ast.parse(text, feature_version=(3, 8))
    except (SyntaxError, ValueError, RecursionError, MemoryError) as fault:
        return str(fault) or "too deep"
    return ""


def is_dotted(node: ast.expr) -> bool:
    while isinstance(node, ast.Attribute):
        node = node.value
    return isinstance(node, ast.Name)


def later_syntax(text: str) -> Iterator[tuple[ast.expr | ast.stmt, str]]:
    """The newer constructs that `feature_version` lets through, and some that only look like them."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.With | ast.AsyncWith):
            opener = (ast.get_source_segment(text, node) or "").removeprefix("async ")
            if opener.removeprefix("with").lstrip().startswith("("):
                yield node, "`with` items in brackets (3.9)"
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            for decorator in node.decorator_list:
                if not is_dotted(decorator.func if isinstance(decorator, ast.Call) else decorator):
                    yield decorator, "any expression as a decorator (3.9)"
        if isinstance(node, ast.arg) and isinstance(node.annotation, ast.Starred):
            yield node.annotation, "a starred annotation (3.11)"
        if isinstance(node, ast.Subscript):
            indices = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
            if any(isinstance(index, ast.Starred | ast.NamedExpr) for index in indices):
                yield node, "`*` or `:=` in a subscript (3.10, 3.11)"
        if isinstance(node, ast.Set) and any(isinstance(item, ast.NamedExpr) for item in node.elts):
            yield node, "`:=` in a set (3.9)"
        if isinstance(node, ast.SetComp) and isinstance(node.elt, ast.NamedExpr):
            yield node, "`:=` in a set (3.9)"


def main(arguments: list[str]) -> None:
    warnings.simplefilter("ignore")
    if arguments[0] == "--library":
        for path in Path(sysconfig.get_path("stdlib")).rglob("*.py"):
            if not {"site-packages", "dist-packages"} & set(path.parts):
                print(path)
    elif arguments[0] == "--later":
        found = later_syntax(Path(arguments[1]).read_text(encoding="utf-8-sig"))
        print(json.dumps([(node.lineno, node.end_lineno, kind) for node, kind in found]))
    else:
        texts = json.loads(Path(arguments[0]).read_text(encoding="utf-8"))
        print(json.dumps([error(text) for text in texts]))


if __name__ == "__main__":
    main(sys.argv[1:])
