"""Text as a string of Typst, where nothing is markup."""

_ESCAPES = str.maketrans({"\n": " ", "\t": " ", "\\": "\\\\", '"': '\\"'})


def typst_string(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'
