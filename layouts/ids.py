"""Element ids that Python and the browser share. A setting's box has the setting's name as id."""

# Stable: other people's scripts may rely on these.
PROFILE, SURFACE, ERRORS, NOTICES, PLAY = "profile", "surface", "errors", "notices", "play"

CHANNELS = (
    "solve",
    "time",
    "values",
    "history",
    "pin",
    "qr",
    "export",
    "study-a",
    "study-b",
    "verdicts",
    "paper-table",
)


def request_store(channel: str) -> str:
    return f"request-{channel}"


def answer_store(channel: str) -> str:
    return f"answer-{channel}"


def slider(setting: str) -> str:
    return f"{setting}-slider"
