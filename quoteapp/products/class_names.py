"""The usual names of risk classes, which are translated in any product. An insurer's own names are not."""

import re
from functools import cache

from quoteapp.common.messages import Message, in_files, message


def _letters(name: str) -> str:
    return re.sub(r"[ -]", "", name).casefold()


@cache
def _usual() -> dict[str, Message]:
    names = [message("Non-smoker"), message("Smoker"), message("Non-Tobacco"), message("Tobacco")]
    grades = (
        *(message("Super Preferred"), message("Preferred Plus"), message("Preferred")),
        *(message("Standard Plus"), message("Standard"), message("Substandard")),
    )
    for grade in grades:
        names += [
            grade,
            message("{grade} Non-smoker", grade=grade),
            message("{grade} Smoker", grade=grade),
            message("{grade} Non-Tobacco", grade=grade),
            message("{grade} Tobacco", grade=grade),
        ]
    return {_letters(one): one for one in names}


def usual_class(name: str) -> str:
    """Return a class's name as a message if it is a usual one, whatever its capitals and hyphens.

    The result still equals `name`, so it can be stored and used as a key.
    """
    if isinstance(name, Message) or (usual := _usual().get(_letters(name))) is None:
        return name
    return usual if usual == name else in_files(name, usual)
