"""What the commands of TeX's text mode stand for."""

from reportgen.project.sources.work import Face


def _pairs(table: str) -> dict[str, str]:
    words = table.split()
    return {f"\\{name}": sign for name, sign in zip(words[::2], words[1::2], strict=True)}


def _commands(names: str) -> list[str]:
    return [f"\\{name}" for name in names.split()]


_CYRILLIC = _pairs("""cyra а cyrb б cyrv в cyrg г cyrgup ґ cyrd д cyre е cyrie є cyryo ё cyrzh ж cyrz з cyri и
    cyrii і cyryi ї cyrishrt й cyrk к cyrl л cyrm м cyrn н cyro о cyrp п cyrr р cyrs с cyrt т cyru у cyrushrt ў
    cyrf ф cyrh х cyrc ц cyrch ч cyrsh ш cyrshch щ cyrhrdsn ъ cyrery ы cyrsftsn ь cyrerev э cyryu ю cyrya я
    cyrje ј cyrlje љ cyrnje њ cyrdje ђ cyrtshe ћ cyrdzhe џ cyrdze ѕ""")
_LATIN = _pairs("aa å ae æ oe œ o ø l ł dh ð dj đ th þ ng ŋ")
_SYMBOLS = _pairs(r"""ss ß i ı j ȷ & & % % $ $ # # _ _ { { } } S § P ¶ dag † ddag ‡ pounds £ euro € copyright ©
    dots … ldots … textellipsis … slash / hyphen - hyp - textendash – endash – bibrangedash – textemdash —
    emdash — cyrdash — guillemotleft « guillemetleft « flqq « guillemotright » guillemetright » frqq » glqq „
    quotedblbase „ grqq “ textquotedblleft “ textquotedblright ” textquoteleft ‘ textquoteright ’ lq ‘ rq ’
    textquotesingle ' textquotedbl " dq " textasciigrave ` textasciiacute ´ textless < textgreater > textbar |
    textbackslash \ textasciitilde ~ texttildelow ~ textasciicircum ^ textunderscore _ textbraceleft {
    textbraceright } textdollar $ No № textnumero № textdegree ° textcelsius °C textregistered ® texttrademark ™
    textcopyright © textsection § textparagraph ¶ textsterling £ texteuro € textperthousand ‰ textbullet •
    textperiodcentered · textminus − textonehalf ½ textonesuperior ¹ texttwosuperior ² textthreesuperior ³
    textexclamdown ¡ textquestiondown ¿ textordfeminine ª textordmasculine º cprime ʹ adddot . addperiod .
    addcomma , addcolon : TeX TeX LaTeX LaTeX LaTeXe LaTeX2e BibTeX BibTeX XeTeX XeTeX XeLaTeX XeLaTeX""")
_SILENT = """- / @ ! relax protect cyrchar cyr unskip ignorespaces xspace allowbreak nobreak nopunct isdot sc
    scshape sf sffamily small footnotesize large textsc textsf textrm textup textnormal textmd text mbox hbox
    emptyarg MakeUppercase MakeLowercase uppercase lowercase NoCaseChange MakeTextUppercase textcyrillic
    textlatin textenglish textukrainian textrussian autocap mkbibacro acro natexlab"""
SIGNS = {
    **{name.upper(): sign.upper() for name, sign in (_CYRILLIC | _LATIN).items()},
    **_CYRILLIC,
    **_LATIN,
    **_SYMBOLS,
    **dict.fromkeys(_commands(_SILENT), ""),
    **dict.fromkeys(
        _commands(r"\ ; : space quad qquad enspace newline linebreak par newblock addspace"), " "
    ),
    **dict.fromkeys(_commands(", thinspace nobreakspace addnbspace"), "\u00a0"),
    "~": "\u00a0",
}
ACCENTS = _pairs(
    "` \u0300 ' \u0301 ^ \u0302 ~ \u0303 = \u0304 u \u0306 U \u0306 . \u0307 \" \u0308 r \u030a H \u030b "
    "v \u030c d \u0323 c \u0327 k \u0328 b \u0331 t \u0361"
)
# The longer of two that start alike comes first. Those with `"` are babel's.
LIGATURES = {
    '"---': "—",
    '"--~': "–",
    '"=': "-",
    '"~': "-",
    '"<': "«",
    '">': "»",
    '"`': "„",
    "\"'": "“",
    "---": "—",
    "--": "–",
    "``": "“",
    "''": "”",
    "`": "‘",
    "<<": "«",
    ">>": "»",
}
_FACES: dict[Face, tuple[str, str]] = {
    "emphasis": ("emph textit textsl mkbibemph mkbibitalic booktitle", "em it sl itshape slshape"),
    "strong": ("textbf mkbibbold", "bf bfseries"),
    "code": ("texttt", "tt ttfamily"),
    "raised": ("textsuperscript mkbibsuperscript", ""),
    "lowered": ("textsubscript", ""),
    "underlined": ("underline uline", ""),
}
FACE_OF_ARGUMENT = {name: face for face, (names, _) in _FACES.items() for name in _commands(names)}
FACE_OF_REST = {name: face for face, (_, names) in _FACES.items() for name in _commands(names)}
UPRIGHT = _commands("rm normalfont upshape rmfamily")
QUOTING = _commands("enquote mkbibquote textquote")
# Their first argument is not for the reader.
HIDING = _commands("""noopsort noop SortNoop sortname vphantom hphantom phantom index label selectlanguage
    foreignlanguage textcolor color hspace vspace fontencoding bibinfo""")
BEFORE_LENGTH = _commands("kern hskip raise lower penalty spacefactor")
