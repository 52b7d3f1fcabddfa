"""What SQLite says of SQL, for `cargo xtask conformance` and `recovery`. It prepares statements, and runs none.

sqlite.py --collect PATHS.json   each distinct piece of those files that looks like a statement
sqlite.py TEXTS.json             for each text in a JSON list, its error or ""
"""

import ctypes
import html
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

SQLITE = ctypes.CDLL("libsqlite3.so.0")
SQLITE.sqlite3_errmsg.restype = ctypes.c_char_p

OPENERS = "SELECT|INSERT|REPLACE|UPDATE|DELETE|CREATE|DROP|ALTER|WITH|PRAGMA|EXPLAIN|ATTACH|DETACH|VALUES|"
OPENERS += "BEGIN|COMMIT|ROLLBACK|SAVEPOINT|RELEASE|ANALYZE|REINDEX|VACUUM"
LONGEST = 4000

# An authorizer that answers SQLITE_IGNORE, so that few names are looked up and no pragma takes effect.
IGNORE_ALL = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, *[ctypes.c_char_p] * 4)(
    lambda *_: 2
)


def statements(text: str) -> Iterator[str]:
    opener = re.compile(rf"\b({OPENERS})\b")
    at = 0
    while start := opener.search(text, at):
        at = start.end()
        window = text[start.start() : start.start() + LONGEST]
        for end in re.finditer(";", window):
            piece = window[: end.end()]
            if SQLITE.sqlite3_complete(piece.encode()):
                if not error(piece):
                    yield piece
                    at = start.start() + len(piece)
                break


def without_markup(path: Path) -> str:
    text = path.read_text(encoding="utf-8", errors="replace").replace("\0", "")
    return html.unescape(re.sub(r"<[^<>]*>", "", text)) if path.suffix == ".html" else text


def first_error(database: ctypes.c_void_p, text: str) -> str:
    SQLITE.sqlite3_set_authorizer(database, IGNORE_ALL, None)
    rest = text.encode()
    while rest:
        statement, tail = ctypes.c_void_p(), ctypes.c_char_p()
        if SQLITE.sqlite3_prepare_v2(database, rest, -1, ctypes.byref(statement), ctypes.byref(tail)):
            return str(SQLITE.sqlite3_errmsg(database).decode(errors="replace"))
        SQLITE.sqlite3_finalize(statement)
        rest = tail.value or b""
    return ""


def remedy(message: str) -> str | None:
    """A statement that makes what an error misses. Parsing stops at such an error, which could hide a later one."""
    missing = re.fullmatch(r"(no such table:|unknown database) (?:(\w+)\.)?(.*)", message, re.DOTALL)
    if not missing:
        return None
    name = '"' + missing[3].replace('"', '""') + '"'
    if missing[1] == "unknown database":
        return f"ATTACH ':memory:' AS {name}"
    return f"CREATE TABLE {missing[2] or 'main'}.{name}(a, b)"


def error(text: str) -> str:
    database = ctypes.c_void_p()
    SQLITE.sqlite3_open(b":memory:", ctypes.byref(database))
    message = first_error(database, text)
    while statement := remedy(message):
        SQLITE.sqlite3_set_authorizer(database, None, None)
        if SQLITE.sqlite3_exec(database, statement.encode(), None, None, None):
            break
        message = first_error(database, text)
    SQLITE.sqlite3_close(database)
    return message


def main(arguments: list[str]) -> None:
    given = json.loads(Path(arguments[-1]).read_text(encoding="utf-8"))
    if arguments[0] == "--collect":
        found = {piece for path in given for piece in statements(without_markup(Path(path)))}
        print(json.dumps(sorted(found)))
    else:
        print(json.dumps([error(text) for text in given]))


if __name__ == "__main__":
    main(sys.argv[1:])
