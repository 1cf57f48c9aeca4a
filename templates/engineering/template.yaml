# A calculation sheet: a header box on every page, clause references in a column on the right,
# and the summary of checks first.
extends: dstu

page: {left: 23, right: 42, top: 45, bottom: 16}

text: {size: 11, small_size: 10, spacing: 1.05, indent: 0, paragraph_gap: 1.5, justify: no, hyphenate: no}

headings:
  section_size: 13
  section_align: indent
  section_capitals: no
  section_new_page: no
  element_new_page: no
  lower_bold: yes
  gap: 3

formulas: {gap: 2, legend_indent: 0, clause_width: 26}
captions: {dash: —, table_indent: 0, gap: 3, must_be_cited: no}
lists: {dash: –, letters: never, indent: 6}
numbering: continuous
contents: no
checks_first: yes

title_page: {uk: [], en: []}

sheets:
  thick: 0.4
  thin: 0.2
  label_size: 10
  title: []
  front: [header]
  first: [header]
  other: [header]

fields:
  en:
    project_label: Project
    title_label: Calculation
    job_label: Job no.
    revision_label: Revision
    page_label: Page
    of_label: of
    author_label: Prepared by
    checker_label: Checked by
    date_label: Date
    clause_label: Reference
    fingerprint_label: Sources and inputs
  uk:
    project_label: Об’єкт
    title_label: Розрахунок
    job_label: Шифр
    revision_label: Редакція
    page_label: Аркуш
    of_label: з
    author_label: Виконав
    checker_label: Перевірив
    date_label: Дата
    clause_label: Посилання
    fingerprint_label: Відбиток вихідних файлів і даних

drawings:
  header:
    origin: [20, 10]
    thick: [[0, 0, 180, 276], [0, 30, 180, 0]]
    thin:
      - [40, 0, 0, 30]
      - [150, 0, 0, 276]
      - [40, 10, 140, 0]
      - [40, 20, 140, 0]
      - [83, 20, 0, 10]
      - [126, 20, 0, 10]
    labels:
      - {box: [0, 0, 40, 30], text: "{organisation|institution}", size: 12, bold: yes}
      - {box: [40, 0, 110, 4], text: "{project_label}", size: 7, align: left}
      - {box: [40, 3.5, 110, 6.5], text: "{project}", align: left}
      - {box: [40, 10, 110, 4], text: "{title_label}", size: 7, align: left}
      - {box: [40, 13.5, 110, 6.5], text: "{title}", align: left, bold: yes}
      - {box: [40, 20, 43, 4], text: "{author_label}", size: 7, align: left}
      - {box: [40, 23.5, 43, 6.5], text: "{author}", align: left}
      - {box: [83, 20, 43, 4], text: "{checker_label}", size: 7, align: left}
      - {box: [83, 23.5, 43, 6.5], text: "{checker|supervisor}", align: left}
      - {box: [126, 20, 24, 4], text: "{date_label}", size: 7, align: left}
      - {box: [126, 23.5, 24, 6.5], text: "{date}", align: left}
      - {box: [150, 0, 30, 4], text: "{job_label}", size: 7, align: left}
      - {box: [150, 3.5, 30, 6.5], text: "{job|code}", align: left}
      - {box: [150, 10, 30, 4], text: "{revision_label}", size: 7, align: left}
      - {box: [150, 13.5, 30, 6.5], text: "{revision}", align: left}
      - {box: [150, 20, 30, 10], text: "{page_label} {page} {of_label} {pages}", align: left}
      - {box: [150, 30, 30, 4], text: "{clause_label}", size: 7, align: left}
      - {box: [0, 276.5, 180, 4], text: "{fingerprint_label}: {fingerprint}", size: 8, align: right}
