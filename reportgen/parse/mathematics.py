"""Checks the LaTeX that an author writes between `$` signs or in `symbol=`.

Only listed commands pass. That keeps a Markdown note from reading files through TeX, and it
keeps to what both engines can set.
"""

import re
import unicodedata

from reportgen.diagnostics import Fault, suggest

GREEK = """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu
    nu xi pi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta
    Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega""".split()
_GREEK_LETTERS = "αβγδϵεζηθϑικλμνξπρϱσςτυϕφχψωΓΔΘΛΞΠΣΥΦΨΩ"
# What stands for a command where only plain text is possible.
SIGNS = dict(zip(GREEK, _GREEK_LETTERS, strict=True)) | {
    "cdot": "·",
    "le": "≤",
    "ge": "≥",
    "times": "×",
    "circ": "°",
}
RELATIONS = """le leq leqslant ge geq geqslant ne neq approx equiv sim simeq propto ll gg in notin
    subset to rightarrow leftarrow Rightarrow Leftarrow Leftrightarrow leftrightarrow perp
    parallel""".split()
OPERATORS = "cdot times div pm mp ast cup cap land lor".split()
NAMED = "sin cos tan cot arcsin arccos arctan sinh cosh tanh ln lg log exp min max lim det".split()
TEXT_COMMANDS = "text textrm textit textbf".split()
STYLES = """mathrm mathit mathbf mathcal mathbb boldsymbol operatorname bar overline underline hat
    widehat tilde vec dot ddot""".split()
FRACTIONS = "frac dfrac tfrac".split()
SIZES = "big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr".split()
_OTHERS = """sqrt left right sum prod int iint oint limits partial nabla infty circ prime angle ell
    varnothing ldots dots cdots quad qquad lceil rceil lfloor rfloor langle rangle lvert
    rvert neg""".split()
_ALLOWED = frozenset(
    [*GREEK, *RELATIONS, *OPERATORS, *NAMED, *TEXT_COMMANDS, *STYLES, *FRACTIONS, *SIZES, *_OTHERS]
)
_ENVIRONMENTS = ("cases", "aligned", "matrix", "pmatrix", "bmatrix", "vmatrix")
_MOST_DEPTH = 30
_ESCAPED_SIGNS = ",;:! {}%|\\_&#"

TOKEN = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\[A-Za-z]+|\\.|.", re.DOTALL)
_CYRILLIC_OR_TEXT = re.compile(r"\\text(?:rm|it|bf)?\s*\{[^{}]*\}|(?:\\mathrm\s*)?\{[Ѐ-ӿ]+\}|[Ѐ-ӿ]+|°")


def checked_mathematics(latex: str, decimal_comma: bool = False) -> str:
    """The formula as both engines need it, or a Fault that says what is wrong with it."""
    # A sign that a later step drops could join two allowed pieces into a command that is not.
    latex = "".join(
        sign for sign in latex if sign.isspace() or unicodedata.category(sign) not in ("Cf", "Cc")
    )
    if "^^" in latex or not latex.strip():
        raise Fault("the formula is empty or has `^^` in it")
    open_groups: list[str] = []
    for token in TOKEN.findall(latex):
        _check_token(token, open_groups)
        if len(open_groups) > _MOST_DEPTH:
            raise Fault(f"the formula is nested more than {_MOST_DEPTH} deep")
    if open_groups:
        raise Fault(f"the formula lacks a closing `{open_groups[-1]}`")
    return portable_mathematics(latex, decimal_comma)


def portable_mathematics(latex: str, decimal_comma: bool) -> str:
    """Cyrillic letters, a percent sign and a decimal comma, written so that TeX sets them as meant."""
    latex = _CYRILLIC_OR_TEXT.sub(_as_text, " ".join(latex.split()))
    latex = re.sub(r"(\\.)|%", lambda sign: sign[1] or r"\%", latex)
    if decimal_comma:
        # In an index, as in f_{c,0,1}, a comma between digits is only a separator.
        latex = re.sub(r"(_\{[^{}]*\}|\\text\{[^{}]*\})|(?<=\d),(?=\d)", lambda m: m[1] or "{,}", latex)
    return latex


def _as_text(match: re.Match[str]) -> str:
    found = match.group()
    if found.startswith(r"\text"):
        return found
    if found == "°":
        return r"^{\circ}"
    letters = found.removeprefix(r"\mathrm").strip("{} ")
    return rf"{{\text{{{letters}}}}}"


def _check_token(token: str, open_groups: list[str]) -> None:
    name = token[1:] if token.startswith("\\") else None
    if environment := re.fullmatch(r"\\(begin|end)\s*\{(.*)\}", token):
        if environment[2] not in _ENVIRONMENTS:
            raise Fault(f"`{token}` is not available in a formula", suggest(environment[2], _ENVIRONMENTS))
        token = rf"\{environment[1]}{{{environment[2]}}}"
    elif name is not None and name not in _ALLOWED and (len(name) != 1 or name not in _ESCAPED_SIGNS):
        hint = suggest(name, sorted(_ALLOWED), "docs/prose.md lists the commands").replace("`", "`\\", 1)
        raise Fault(f"the command `{token}` is not available in a formula", hint)
    is_aligned = any(closer.startswith("\\end") for closer in open_groups)
    if token in ("#", "$") or (token in ("&", "\\\\") and not is_aligned):
        raise Fault(f"`{token}` cannot stand here in a formula", r"several lines go in `\begin{aligned}`")
    closer = {"{": "}", "\\left": "\\right"}.get(token) or (
        token.startswith("\\begin") and "\\end" + token[6:]
    )
    if closer:
        open_groups.append(closer)
    elif (token in ("}", "\\right") or token.startswith("\\end")) and (
        not open_groups or open_groups.pop() != token
    ):
        raise Fault(f"the formula has an unmatched `{token}`")
