# How a source is described. A form is a list of zones, each closed by a full stop. An empty field is left out with
# the sign before it, and so is the sign before the first field of a zone. A field is printed only at its first place.
# `~` is a no-break space.
uk:  # ДСТУ 8302:2015
  most_in_heading: 3  # with more authors, the title comes first
  most_named: 4  # of more than that, three are named
  forms:
    book: ["{authors}", "{whole}", "{title}~: {subtitle}~: {addition}~: {genre}~/ {credits}~; {editing}", "{edition}",
      "{version}", "{how}", "{city}~: {publisher}, {year}", "{volume}", "{chapter}", "{extent}", "{pages}", "{series}"]
    article: ["{authors}", "{title}~: {subtitle}~: {addition}~/ {credits}", "{journal}~: {journal_subtitle}",
      "{section}", "{year}", "{volume}, {issue}, {number}", "{article}", "{pages}", "{extent}"]
    part: ["{authors}", "{title}~: {subtitle}~: {addition}~/ {credits}", "{whole}",
      "{journal}~: {journal_subtitle}, {venue}, {event_date}~/ {book_authors}~; {editing}", "{edition}",
      "{city}~: {publisher}, {year}", "{volume}, {number}", "{article}", "{pages}", "{extent}", "{series}"]
    thesis: ["{authors}", "{title}~: {subtitle}~: {addition}~: {genre}~: {speciality}~/ {credits}~; {institution}",
      "{city}~: {publisher}, {year}", "{extent}", "{pages}"]
    report: ["{authors}", "{title}~: {subtitle}~: {addition}~: {genre} {number}~/ {credits}~; {editing}~; {institution}",
      "{version}", "{city}~: {publisher}, {year}", "{volume}", "{extent}", "{pages}", "{series}"]
    patent: ["{title}~: {genre} {code} {country}~: {class}~/ {authors}~; {credits}~; {institution}",
      "{application}~; {filed}~; {published}, {bulletin}", "{extent}"]
    standard: ["{code}", "{title}~: {subtitle}~/ {authors}~; {credits}", "{effective}", "Вид. офіц.", "{edition}",
      "{city}~: {publisher}, {year}", "{extent}", "{pages}"]
    law: ["{title}~: {subtitle}~: {addition}~: {genre} {adopted} {number}~/ {authors}~; {credits}", "{journal}",
      "{city}~: {publisher}, {year}", "{volume}", "{extent}", "{pages}"]
    web: ["{authors}", "{title}~: {subtitle}~: {addition}~/ {credits}~; {editing}", "{version}", "{site}", "{how}",
      "{year}", "{extent}", "{pages}"]
  ending: ["{editing}", "{how}", "{note}", "{addendum}", "{eprint}", "{doi}", "{url} {accessed}"]
  # The words around a field. They follow the language of the source, where it has its own below.
  terms:
    others: та~ін.
    editors: ред.~{}|ред.:~{}
    compilers: уклад.~{}|уклад.:~{}
    translators: пер.~{}|пер.:~{}
    edition: "{}~вид."
    ordinals: -те -ше -ге -тє -те -те -те -ме -ме -те  # by the last digit
    ordinal: -те
    version: Версія~{}
    volume: Т.~{}
    issue: Вип.~{}
    number: №~{}
    chapter: Розд.~{}
    article: Стаття~{}
    pages: С.~{}
    extent: "{}~с."
    series: ({})
    effective: "[Чинний від {}]"
    adopted: від {}~р.
    application: №~{}
    filed: заявл.~{}
    published: опубл.~{}
    doi: "DOI: {}"
    url: "URL: {}"
    accessed: "(дата звернення: {})"
    thesis: дисертація
    phdthesis: дисертація
    candthesis: дис.~… канд. наук
    docthesis: дис.~… д-ра наук
    mastersthesis: магістерська робота
    bachelorsthesis: бакалаврська робота
    report: звіт
    patent: пат.
    patreq: заявка
    newseries: Нова серія
    numbered_series: Сер.~{}
  terms_in:
    russian:
      others: и~др.
      compilers: сост.~{}|сост.:~{}
      edition: "{}~изд."
      ordinals: -е -е -е -е -е -е -е -е -е -е
      ordinal: -е
      version: Версия~{}
      chapter: Гл.~{}
      article: Статья~{}
      adopted: от {}~г.
      thesis: диссертация
      phdthesis: диссертация
      mastersthesis: магистерская диссертация
      bachelorsthesis: бакалаврская работа
      report: отчёт
    latin: &english
      others: et~al.
      editors: ed. by {}
      compilers: comp. by {}
      translators: trans. by {}
      edition: "{}~ed."
      ordinals: th st nd rd th th th th th th
      ordinal: th
      version: Version~{}
      volume: Vol.~{}
      issue: Vol.~{}
      number: no.~{}
      chapter: Chap.~{}
      article: Article~{}
      pages: P.~{}
      extent: "{}~p."
      adopted: of {}
      application: no.~{}
      filed: filed {}
      published: published {}
      thesis: thesis
      phdthesis: PhD thesis
      candthesis: candidate’s thesis
      docthesis: doctoral thesis
      mastersthesis: master’s thesis
      bachelorsthesis: bachelor’s thesis
      report: report
      patent: patent
      patreq: patent application
      newseries: New series
      numbered_series: Ser.~{}
en:
  most_in_heading: null  # the authors always come first
  most_named: 6
  forms:
    book: ["{authors}", "{whole}", "{title}: {subtitle}: {addition}: {genre}, {editing}", "{edition}", "{version}",
      "{how}", "{city}: {publisher}, {year}", "{volume}", "{chapter}", "{extent}", "{pages}", "{series}"]
    article: ["{authors}", "{title}: {subtitle}: {addition}", "{journal}: {journal_subtitle}", "{section}", "{year}",
      "{volume}, {issue}, {number}", "{article}", "{pages}", "{extent}"]
    part: ["{authors}", "{title}: {subtitle}: {addition}", "{book_authors}", "{whole}",
      "{journal}: {journal_subtitle}, {venue}, {event_date}, {editing}", "{edition}", "{city}: {publisher}, {year}",
      "{volume}, {number}", "{article}", "{pages}", "{extent}", "{series}"]
    thesis: ["{authors}", "{title}: {subtitle}: {addition}", "{genre}, {speciality}, {institution}",
      "{city}: {publisher}, {year}", "{extent}", "{pages}"]
    report: ["{authors}", "{title}: {subtitle}: {addition}, {editing}", "{genre} {number}, {institution}", "{version}",
      "{city}: {publisher}, {year}", "{volume}", "{extent}", "{pages}", "{series}"]
    patent: ["{authors}", "{title}", "{genre} {code}, {country}, {class}, {institution}",
      "{application}, {filed}, {published}, {bulletin}", "{extent}"]
    standard: ["{code}", "{title}: {subtitle}", "{authors}", "{effective}", "{edition}", "{city}: {publisher}, {year}",
      "{extent}", "{pages}"]
    law: ["{authors}", "{title}: {subtitle}: {addition}", "{genre} {number} {adopted}", "{journal}",
      "{city}: {publisher}, {year}", "{volume}", "{extent}", "{pages}"]
    web: ["{authors}", "{title}: {subtitle}: {addition}, {editing}", "{version}", "{site}", "{how}", "{year}",
      "{extent}", "{pages}"]
  ending: ["{editing}", "{how}", "{note}", "{addendum}", "{eprint}", "{doi}", "{url} {accessed}"]
  terms:
    <<: *english
    pages: pp. {}
    extent: "{}~pp."
    series: ({})
    effective: "[In force from {}]"
    doi: "DOI: {}"
    url: "URL: {}"
    accessed: (accessed {})
  terms_in: {}
