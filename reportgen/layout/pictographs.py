"""What is printed for an emoji or another sign that the fonts lack."""

import re
import unicodedata

MARK = "◊"
# They only choose the look of the sign before them: its style, its skin tone, the key around a digit.
MODIFIERS = re.compile("[\ufe00-\ufe0f\u20e3\U0001f3fb-\U0001f3ff\U000e0100-\U000e01ef]")
_NEAR = {
    "✓": "✅✔🗸",
    "✗": "❌❎✖✘🗙",
    "☑": "🗹",
    "⚠": "🚨🚧",
    "⊘": "⛔🚫🛑",
    "!": "❗❕",
    "?": "❓❔",
    "i": "ℹ🛈",
    "★": "⭐🌟✨",
    "♥": "❤💙💚💛💜🖤🧡",
    "●": "⚫⬤",
    "○": "⚪⭕",
    "■": "⬛",
    "□": "⬜",
    "◆": "🔶🔷🔸🔹",
    "▲": "🔺🔼",
    "▼": "🔻🔽",
    "→": "➡⮕👉🡒🠖",
    "←": "⬅👈🡐",
    "↑": "⬆👆",
    "↓": "⬇👇",
    "+": "➕👍",
    "−": "➖👎",
    "÷": "➗",
    "☺": "😀😃😄😁😊🙂😉",
    "☹": "🙁😞😢",
}
_NEAR_SIGN = {lacking: sign for sign, group in _NEAR.items() for lacking in group}
_FLAG_LETTERS = range(0x1F1E6, 0x1F200)
# Emoji newer than this Python's tables have no category.
_EMOJI = range(0x1F000, 0x1FB00)


def stand_ins(character: str) -> list[str]:
    """The best first. There are none for a letter, a digit or a sign of mathematics, whose meaning would be lost."""
    code, category = ord(character), unicodedata.category(character)
    if character in _NEAR_SIGN:
        return [_NEAR_SIGN[character], MARK]
    if code in _FLAG_LETTERS:
        return [chr(ord("A") + code - _FLAG_LETTERS.start)]
    plainer = unicodedata.normalize("NFKC", character)
    if category in ("So", "Sk") or code in _EMOJI:
        return [plainer, MARK]
    return [plainer] if category.startswith("P") or category == "No" else []
