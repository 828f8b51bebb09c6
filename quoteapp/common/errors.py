"""The error that bad input raises."""

from quoteapp.common.messages import Message, joined


class InputError(ValueError):
    """Input that cannot be used. The `reason` names the cause and what would be accepted.

    `field` is the path of the field at fault, such as `lives[0].age`, or is empty.
    """

    def __init__(self, reason: str, field: str = "") -> None:
        super().__init__(f"{field}: {reason}" if field else reason)
        self.reason = reason
        self.field = field

    @property
    def message(self) -> Message:
        """The same text as `str(error)`, which can still be translated."""
        return joined([self.field, self.reason], ": ")

    def within(self, parent: str) -> "InputError":
        """The same error, with its field placed under `parent`."""
        return InputError(self.reason, f"{parent}.{self.field}" if self.field else parent)


def reason_of(error: Exception) -> str:
    """Return the text of any error. That of another library's error cannot be translated."""
    return error.message if isinstance(error, InputError) else str(error)


class _Inside:
    """The context manager of `inside`. Every price enters several, and `contextmanager` would be slower."""

    __slots__ = ("_parent",)

    def __init__(self, parent: str) -> None:
        self._parent = parent

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            raise error.within(self._parent) from None


def inside(parent: str) -> _Inside:
    """Place the field of any InputError raised within under `parent`."""
    return _Inside(parent)
