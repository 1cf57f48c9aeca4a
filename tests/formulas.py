"""Formulas for tests: read from LaTeX, made of every command, and made at random."""

import random

from reportgen.diagnostics import Fault, Source
from reportgen.mathematics.commands import COMMANDS
from reportgen.mathematics.environments import ENVIRONMENTS
from reportgen.mathematics.parser import Reading, parse_formula
from reportgen.mathematics.tokens import tokens_of

_ARGUMENTS = {
    **dict.fromkeys(
        "accent mark box brace arrow root alphabet bold class text mathematics operatorname".split(), "{ab}"
    ),
    **dict.fromkeys(("fraction", "stacked"), "{a}{b}"),
    "not": "<",
    "quantity": "{1}{2}{m}",
    "sized": "(",
    "left": r"( a \middle| b \right)",
    "genfrac": "[]{}{}{a}{b}",
    "length": "{1em}",
    "colour": "{red}",
    "coloured": "{red}{a}",
    "ignored": "{}",
    "macro": "{a}{b}{c}",
}
_OWN_ARGUMENTS = {r"\root": r"n \of a", r"\above": "1pt"}
_NOT_ALONE = "closer middle begin rule intertext dotted label tag eqno reference".split()
_PIECES = r"""a b x 1 25 3,5 0.1 кН é ∀ ℝ ² ° % + - = < * / | ( ) [ ] , ; : ! . ' " ~ ^ ^ _ _ { { { } } } & \\ $ #
    \frac \sqrt \sqrt[ \left( \left. \left\{ \right) \right| \middle| \big| \text{ \textbf{ \color{red} \displaystyle
    \scriptstyle \qty{1e3}{ \per \kilo \newton \ifx \limits \sum \int \lim \over \hline \rm \bf \tag{1} \not
    \newcommand\a \def\a#1{ #1 \a \let\a""".split()


def parsed(latex, **reading):
    return parse_formula(tokens_of(latex, Source("note.md", latex).span()), Reading(**reading))


def uses_of_every_command():
    """A small formula for each name in the table, and for each environment."""
    named = [
        (name, row) for name, row in COMMANDS.items() if name.startswith("\\") and row.kind not in _NOT_ALONE
    ]
    uses = [f"x {name} {_OWN_ARGUMENTS.get(name, _ARGUMENTS.get(row.kind, ''))} y" for name, row in named]
    for name, environment in ENVIRONMENTS.items():
        argument = {"columns": "{l|r}", "count": "{1}", "": ""}[environment.argument]
        uses.append(rf"\begin{{{name}}}{argument} a & = b \\ c & + d \\ \end{{{name}}}")
    return uses


def soups(seed, count):
    """Pieces of LaTeX in no order."""
    chance, names = random.Random(seed), sorted(COMMANDS)
    commands = [name for name in names if not COMMANDS[name].node]
    ends = [
        rf"\{end}{{{name}}}" for name in ("matrix", "cases", "aligned", "align") for end in ("begin", "end")
    ]
    for _ in range(count):
        pools = chance.choices([_PIECES, names, commands, ends], [16, 1, 4, 1], k=chance.randint(1, 14))
        yield "".join(chance.choice(pool) + chance.choice(["", " ", " "]) for pool in pools)


def nested(seed, count):
    """Commands inside one another, with their braces in order."""
    chance = random.Random(seed)
    wrappers = [
        name
        for name, row in COMMANDS.items()
        if name not in _OWN_ARGUMENTS and _ARGUMENTS.get(row.kind) in ("{ab}", "{a}{b}", "{a}{b}{c}")
    ]
    signs = [name for name, row in COMMANDS.items() if row.node and name != "%"]
    fences = r". ( ] \{ | \| \langle / \uparrow \llbracket \lgroup".split()

    def row(depth):
        return " ".join(item(depth) for _ in range(chance.randint(0, 3)))

    def item(depth):
        if not depth or chance.random() < 0.3:
            return chance.choice(
                chance.choice([signs, _PIECES[:25], r"\sum \lim \, \displaystyle \color{red} \bf".split()])
            )
        a, b, c = row(depth - 1), row(depth - 1), item(depth - 1)
        name = chance.choice(["cases", "pmatrix", "aligned", "gathered", "smallmatrix"])
        return chance.choice(
            [
                f"{chance.choice(wrappers)}{{{a}}}{{{b}}}{{{c}}}",
                f"{chance.choice(wrappers)}{{{a}}}_{{{b}}}",
                f"{c}^{{{a}}}",
                f"{c}'_{{{a}}}",
                rf"\left{chance.choice(fences)} {a} \middle| {b} \right{chance.choice(fences)}",
                rf"\Bigl{chance.choice(fences)} {a}",
                rf"\sqrt[{a}]{{{b}}}",
                rf"\begin{{{name}}} {a} & {b} \\ {c} \end{{{name}}}",
                rf"\begin{{array}}{{|l|r}} \hline {a} \\ {b} & {c} \end{{array}}",
                rf"\textcolor{{blue}}{{{a}}}^2",
            ]
        )

    return [f"z {row(3)}" for _ in range(count)]


def readable(texts):
    for text in texts:
        try:
            if parsed(text):
                yield text
        except Fault:
            continue
