"""Numbers and units as siunitx takes them, respelt as ordinary mathematics."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from reportgen.diagnostics import Fault, suggest
from reportgen.mathematics.tokens import Stream, Token, lacking_argument, tokens_of, written


def _signs(pairs: str) -> dict[str, str]:
    return {f"\\{name}": sign for name, _, sign in (pair.partition("=") for pair in pairs.split())}


_PREFIXES = _signs(
    r"""atto=a femto=f pico=p nano=n micro=\mu milli=m centi=c deci=d deca=da deka=da hecto=h kilo=k mega=M
    giga=G tera=T peta=P exa=E"""
)
_UNITS = _signs(
    r"""metre=m meter=m gram=g kilogram=kg second=s ampere=A kelvin=K mole=mol candela=cd becquerel=Bq
    coulomb=C farad=F gray=Gy hertz=Hz henry=H joule=J katal=kat lumen=lm lux=lx newton=N ohm=\Omega pascal=Pa
    radian=rad siemens=S sievert=Sv steradian=sr tesla=T volt=V watt=W weber=Wb degreeCelsius=°C celsius=°C
    day=d hour=h minute=min hectare=ha litre=L liter=L tonne=t bar=bar bel=B decibel=dB neper=Np knot=kn
    electronvolt=eV angstrom=Å mmHg=mmHg bit=bit byte=B percent=\% degree=° arcminute=' arcsecond=''"""
)
_SHORT_UNIT = re.compile(r"\\([fpnumcdhkMGT]?)(m|g|s|A|K|mol|Hz|N|Pa|J|W|Wh|V|C|F|H|T|l|L|eV|ohm|dB)")
_POWERS_BEFORE = {r"\square": "2", r"\cubic": "3"}
_POWERS_AFTER = {r"\squared": "2", r"\cubed": "3"}
_GRAMMAR = {r"\per", r"\tothe", r"\raiseto", *_POWERS_BEFORE, *_POWERS_AFTER}
_BETWEEN_UNITS = (" ", ".", "~", "·", r"\,", r"\cdot")
_PLAIN = r"[0-9]+(?:[.,][0-9]+)?|[.,][0-9]+"
_NUMBER = re.compile(rf"([-+<>]?)({_PLAIN})?(\([0-9]+\))?(?:(?:\\pm|\+-)({_PLAIN}))?(?:[eEdD]\+?(-?[0-9]+))?")
_SET_CLOSE = ("°", "'", "''")


@dataclass
class _Factor:
    name: list[Token] = field(default_factory=list)
    power: str = "1"
    divides: bool = False


@dataclass(frozen=True)
class QuantityReader:
    stream: Stream
    command: Token
    decimal_comma: bool

    def read(self, form: str) -> list[Token]:
        """`form` names the command's arguments."""
        options = written(self.stream.option(self.command) or ())
        if re.search("round|exponent|scientific|notation|drop|prefix|digits|uncertainty", options):
            message = f"`{self.command.text}` in a formula takes no option that changes its number"
            raise Fault(message, "type the number as it is to be printed", span=self.command.span)
        parts = form.split()
        arguments = [self._argument() for _ in parts]
        if parts == ["angle"]:
            return self._angle(arguments[0])
        unit = self._unit(arguments.pop()) if parts[-1] == "unit" else []
        is_close = written(unit[2:-1]) in _SET_CLOSE
        if unit and arguments and not is_close:
            unit = self._typed(r"\,") + unit
        numbers = [self._number(argument, has_unit=bool(unit)) for argument in arguments]
        if len(numbers) == 2:
            return [*numbers[0], *self._typed(r"\ldots"), *numbers[1], *unit]
        return [*(numbers[0] if numbers else ()), *unit]

    def _argument(self) -> list[Token]:
        """Another package has a `\\qty(...)`, whose bracket must not be read as the number."""
        if self.stream.upcoming_word() != "{" and not _sign_of(self.stream.upcoming_word()):
            raise lacking_argument(self.command)
        return self.stream.argument(self.command)

    def _typed(self, latex: str) -> list[Token]:
        return [Token(token.text, self.command.span, is_ours=True) for token in tokens_of(latex)]

    def _digits(self, digits: str) -> str:
        whole, *decimals = re.split("[.,]", digits)
        return ("{,}" if self.decimal_comma else ".").join([whole or "0", *decimals])

    def _number(self, tokens: Sequence[Token], has_unit: bool = False) -> list[Token]:
        """What is no number to siunitx, such as a quoted value, is ordinary mathematics."""
        found = _NUMBER.fullmatch(written(tokens).replace(" ", "").replace(r"\,", ""))
        if not found or any(token.value is not None for token in tokens):
            return list(tokens)
        sign, digits, last_places, spread, exponent = found.groups("")
        latex = sign + (self._digits(digits) if digits else "") + last_places
        if spread:
            latex += rf"\pm {self._digits(spread)}"
            latex = f"({latex})" if has_unit or exponent else latex
        if exponent:
            times = r"\cdot" if self.decimal_comma else r"\times"
            latex += f"{times if digits else ''} 10^{{{exponent}}}"
        return self._typed(latex)

    def _angle(self, tokens: Sequence[Token]) -> list[Token]:
        parts: list[list[Token]] = [[]]
        for token in tokens:
            if token.text == ";":
                parts.append([])
            elif token.text != " ":
                parts[-1].append(token)
        if len(parts) > len(_SET_CLOSE):
            raise Fault("an angle has at most degrees, minutes and seconds", span=self.command.span)
        signed = (
            self._number(part) + self._typed(sign)
            for part, sign in zip(parts, _SET_CLOSE, strict=False)
            if part
        )
        return [token for part in signed for token in part]

    def _unit(self, tokens: Sequence[Token]) -> list[Token]:
        if not tokens:
            return []
        names = {token.text for token in tokens} - {" "}
        if names & _GRAMMAR or all(name in _PREFIXES or _sign_of(name) for name in names):
            body = self._product(self._factors(tokens))
        else:
            body = [part for token in tokens for part in self._literal(token)]
        return [*self._typed(r"\mathrm{"), *body, *self._typed("}")]

    def _literal(self, token: Token) -> list[Token]:
        if token.text in (".", "~"):
            return self._typed(r"\,")
        sign = _PREFIXES.get(token.text) or _sign_of(token.text)
        return self._typed(sign) if sign else [token]

    def _factors(self, tokens: Sequence[Token]) -> list[_Factor]:
        stream = Stream(tokens, self.stream.macros)
        factors, coming = list[_Factor](), _Factor()
        while stream.waiting:
            token = stream.waiting.pop()
            name = token.text
            if name == r"\per":
                coming.divides = True
            elif name in _POWERS_BEFORE or name == r"\raiseto":
                coming.power = _POWERS_BEFORE.get(name) or stream.word(token)
            elif factors and (name in _POWERS_AFTER or name in (r"\tothe", "^")):
                factors[-1].power = _POWERS_AFTER.get(name) or stream.word(token)
            elif name in _PREFIXES:
                coming.name += self._typed(_PREFIXES[name])
            elif name not in _BETWEEN_UNITS:
                coming.name += self._name(token, stream)
                factors, coming = [*factors, coming], _Factor()
        if coming != _Factor():
            raise Fault("the unit ends before it is whole", span=self.command.span)
        return factors

    def _name(self, first: Token, stream: Stream) -> list[Token]:
        if sign := _sign_of(first.text):
            return self._typed(sign)
        if first.text in stream.macros or first.text in (r"\%", r"\Omega"):
            return [first]
        if not first.text.isalpha():
            raise Fault(
                f"unknown unit `{first.text}` in the formula", suggest(first.text, _UNITS), span=first.span
            )
        letters = [first]
        while stream.upcoming().isalpha():
            letters.append(stream.waiting.pop())
        return letters

    def _product(self, factors: list[_Factor]) -> list[Token]:
        """One divisor stands after a slash, and several have negative powers."""
        divisors = [factor for factor in factors if factor.divides]
        has_slash = len(factors) > 1 and len(divisors) == 1 and factors[-1].divides
        tokens: list[Token] = []
        for factor in factors:
            power = factor.power
            if factor.divides and not has_slash:
                power = power[1:] if power.startswith("-") else f"-{power}"
            if tokens:
                tokens += self._typed("/" if factor.divides and has_slash else r"\,")
            tokens += factor.name + self._typed("" if power == "1" else f"^{{{power}}}")
        return tokens


def _sign_of(command: str) -> str:
    """Of a unit such as `\\newton` or `\\kN`; empty for any other command."""
    if command in _UNITS:
        return _UNITS[command]
    short = _SHORT_UNIT.fullmatch(command)
    if not short:
        return ""
    return (r"\mu " if short[1] == "u" else short[1]) + (r"\Omega" if short[2] == "ohm" else short[2])
