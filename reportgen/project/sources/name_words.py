"""What a single word tells about a name: an initial, a given name, a surname or an organisation."""

import re

PARTICLES = frozenset(
    """von van der den de del della di da das do dos du la le ten ter te zu zur vom af av el al bin ben ibn y e
    st. фон ван дер ден де ді да дю ла ле аль ель ібн""".split()
)
SUFFIXES = frozenset("Jr Jr. Sr Sr. II III IV мол. мл.".split())
# These look like a pair of initials when a surname is typed in capitals.
SHORT_SURNAMES = frozenset("LI WU XU HU YU LU HE NG LIU LEE KIM SUN LIN GAO GUO ZHU".split())
_TITLES = ("Sir", "Dr.", "Prof.", "Mr.", "Mrs.", "Ms.")
_GIVEN = frozenset(
    """адам анатолій андрій антон аркадій арсен артем артур богдан борис вадим валентин валерій василь віктор
    віталій владислав володимир всеволод в’ячеслав вячеслав геннадій георгій гліб григорій давид данило денис
    дмитро едуард євген євгеній захар зіновій іван ігор ілля йосип кирило костянтин лев леонід лесь любомир
    максим марко мар’ян матвій микита микола мирон мирослав михайло назар назарій олег олександр олексій олесь
    орест остап павло панас петро роман ростислав руслан святослав семен сергій станіслав степан тарас тимофій
    тимур федір юліан юрій яків ярема ярослав аліна алла анастасія анжела анна антоніна аріадна богдана валентина
    валерія вероніка вікторія віра галина ганна дарина дар’я діана євгенія єва єлизавета жанна зінаїда зоя іванна
    інна ірина карина катерина ксенія лариса леся лідія лілія ліна любов людмила маргарита марина марія марта
    мар’яна мирослава надія наталія наталя неля ніна оксана олександра олена олеся ольга поліна раїса роксолана
    світлана соломія софія тамара тетяна уляна христина юлія яна ярослава александр алексей анатолий андрей
    аркадий валерий василий виктор виталий владимир геннадий георгий григорий дмитрий евгений иван игорь илья
    константин леонид михаил николай павел петр пётр сергей федор фёдор юрий яков екатерина елена ирина любовь
    мария надежда наталья светлана татьяна юлия
    anatolii andrii andriy bohdan dmytro hryhorii ihor ivan maksym mykhailo mykola oleh oleksandr oleksii oleksiy
    pavlo serhii serhiy sergii sergiy sergey taras valerii vasyl vitalii volodymyr yaroslav yevhen yurii yuriy
    halyna iryna kateryna liudmyla nataliia oksana olena olha svitlana tetiana yuliia""".split()
)
_SURNAME = re.compile(
    r".{2}(?:ко|[уюаяи]к|[сцз]ьк(?:ий|а)|ий|ая|[оеєё]ва?|ів|[иі]шин|ець|[джчтб]на|"
    r"enko|[cs]huk|[iy]uk|[sz]k[yi][iy]|ovyi)$"
)
_PATRONYMIC = re.compile(r".(?:[оеє]вич|лліч|льич|[іїое]вна|ична|ovych|[eo]vich|[iyoe]vna)$")
_ORGANISATION = re.compile(
    r"""(?:міністерств|министерств|інститут|институт|університет|университет|академі|академи|комітет|комитет|
    товариств|асоціаці|агентств|організаці|підприємств|компані|корпораці|лабораторі|бібліотек|держ(?:буд|ст|сп|к|ав)|
    мін(?:регіон|буд|енерго|економ)|госстро|верховн|національн|європейськ)\w*|україни|украины|ссср|кабінет|служба|
    центр|фонд|спілка|бюро|завод|кафедра|комісія|тов|дп|пат|прат|ват|зат|ооо|нан|мон|нді|нии|ім\.|
    (?:ministr|institut|universit|academ|committee|commission|council|societ|associat|agenc|organi[sz]ation|
    corporat|compan|laborator|department|foundation|consorti|collaborat|administrat|internation|national|
    european|contributor|developer|communit|technolog|engineeri|engineers|federa|authorit|government)\w*|
    team|group|project|bureau|office|cent(?:er|re)s?|union|nations|systems|software|research|standards?|
    (?:inc|ltd|llc|corp|gmbh)\.?""",
    re.VERBOSE,
)
_INITIAL = re.compile(r"(-?)(Y[uae]|[ZKSCT]h|Дж|[^\W\d_][a-zа-я]?(?=\.)|[^\W\d_])\.?")


def is_cyrillic(text: str) -> bool:
    return re.search("[а-яіїєґ]", text, re.IGNORECASE) is not None


def is_given_name(word: str) -> bool:
    return word.lower().split("-")[0] in _GIVEN


def looks_like_surname(word: str) -> bool:
    return not is_given_name(word) and _SURNAME.search(word.lower()) is not None


def is_patronymic(word: str) -> bool:
    return _PATRONYMIC.search(word.lower()) is not None


def names_organisation(word: str) -> bool:
    return _ORGANISATION.fullmatch(word.lower()) is not None


def as_initials(word: str) -> str:
    """`С.Т.`, `СТ`, `Yu.` and `J-P` as initials are printed; nothing for any other word."""
    found = list(_INITIAL.finditer(word))
    if not found or "".join(part[0] for part in found) != word or word in ("Jr.", "Sr.", "St."):
        return ""
    if not all(part[2][0].isupper() or (part[1] and word.endswith(".")) for part in found):
        return ""
    if "." not in word and (len(found) > 3 or (len(found) == 1 and len(word) > 1)):
        return ""
    return "".join(f"{part[1] or ' '}{part[2]}." for part in found).strip()


def initials_of(given: list[str]) -> str:
    return " ".join(
        as_initials(word) or _first_letters(word) for word in given if word not in _TITLES
    ).strip()


def _first_letters(word: str) -> str:
    letters = (re.search(r"Дж|[^\W\d_]", part) for part in word.split("-"))
    return "-".join(f"{letter[0].capitalize()}." for letter in letters if letter)
