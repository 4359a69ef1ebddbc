"""Write docs/schemes.md and schemes/outlines.json from the scheme files: python -m tests.docs.catalogue"""

from itertools import groupby

from interpreter.analyses.library import catalogue, shelf_of
from interpreter.inference.placing import outlines
from interpreter.witnesses.files.opening import bundled_witnesses, open_witness
from tests.oracle import ROOT

PAGE = ROOT / "docs/schemes.md"


def escaped(text):
    return text.replace("*", "\\*")


def lines():
    yield "# The bundled schemes and witnesses\n"
    yield "<!-- Made by: python -m tests.docs.catalogue -->\n"
    yield "Any command takes these by name. `interpret describe mars_A` gives a scheme's sources, and says what is"
    yield "quoted, derived or assumed."
    for shelf, schemes in groupby(catalogue().schemes, shelf_of):
        yield f"\n## {shelf}\n"
        yield from (f"- [`{each.name}`](../schemes/{each.name}.scheme): {escaped(each.title)}" for each in schemes)
    yield "\n## Witnesses\n"
    yield "These are from [the articles](articles.md).\n"
    for each in map(open_witness, bundled_witnesses()):
        yield f"- [`{each.name}`](../schemes/witnesses/{each.name}.tsv): {each.title}"


def text():
    return "\n".join(lines()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
    outlines.FILE.write_text(outlines.written(), encoding="utf-8")
