"""What Jinja's own parser says of templates, for `cargo xtask conformance` and `recovery`.

jinja.py TEXTS.json   for each text in a JSON list, its syntax error or ""
"""

import json
import sys
import warnings
from pathlib import Path

from jinja2 import Environment, TemplateSyntaxError

EXTENSIONS = ["debug", "do", "i18n", "loopcontrols"]


def error(environment: Environment, text: str) -> str:
    try:
        environment.parse(text)
    except TemplateSyntaxError as fault:
        return fault.message or "a syntax error"
    return ""


def main(path: Path) -> None:
    warnings.simplefilter("ignore")
    environment = Environment(extensions=[f"jinja2.ext.{name}" for name in EXTENSIONS])
    texts = json.loads(path.read_text(encoding="utf-8"))
    print(json.dumps([error(environment, text) for text in texts]))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
