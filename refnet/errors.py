"""The one error that refnet raises for bad input."""


class RefnetError(Exception):
    """A file, checkpoint or setting that cannot be used.

    The message is one line that names the file and the cause. `code` is a stable word for
    programs, such as "not_found", "empty", "damaged" or "scan".
    """

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message
