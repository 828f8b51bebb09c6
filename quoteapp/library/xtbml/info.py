"""Whom an XTbML table describes. The format has no fields for that, so it is read from names."""

from quoteapp.library.importing import words
from quoteapp.library.model import TableInfo
from quoteapp.library.xtbml.document import Document, Part


def describe(document: Document, part: Part, name: str, notes: str = "") -> TableInfo:
    """Describe a table. Its name is trusted first, since descriptions are often copied from another table."""
    texts = (name, part.description, document.description)
    return TableInfo(
        name=name,
        source=document.source,
        country=part.nation,
        sex=next((sex for sex in map(words.sex_of, texts) if sex), "unknown"),
        smoker=next((kind for kind in map(words.smoker_of, texts) if kind), "any"),
        age_basis=words.age_basis_of(*texts),
        family=words.without_sex_and_class(name),
        soa_number=document.number,
        notes=notes,
    )
