"""What expat says of XML documents, for `cargo xtask conformance`.

expat.py TEXTS.json   for each text in a JSON list, why it is not well-formed, or ""
"""

import json
import sys
from pathlib import Path
from xml.parsers.expat import ExpatError, ParserCreate


def error(text: str) -> str:
    try:
        # The text is decoded already, so the encoding that it declares must not count.
        ParserCreate("UTF-8").Parse(text.encode(), True)
    except ExpatError as fault:
        return str(fault)
    return ""


def main(path: Path) -> None:
    texts = json.loads(path.read_text(encoding="utf-8"))
    print(json.dumps([error(text) for text in texts]))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
