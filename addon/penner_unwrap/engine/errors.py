"""The one exception that the add-on raises for input it cannot use."""


class UnwrapError(RuntimeError):
    """Nothing was changed, and the message names the cause."""


class EngineError(UnwrapError):
    """A call of the library failed. `face` is a face of the part at fault, or -1."""

    def __init__(self, message: str, status: int, face: int = -1) -> None:
        super().__init__(message)
        self.status = status
        self.face = face
