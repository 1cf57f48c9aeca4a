# The plain page of ДСТУ 3008:2015. Lengths are in millimetres, type sizes in points.
page: {width: 210, height: 297, left: 25, right: 10, top: 20, bottom: 20}

text: {size: 14, small_size: 12, spacing: 1.5, indent: 12.5, paragraph_gap: 0, justify: yes, hyphenate: yes}

headings:
  section_size: 14
  section_align: center
  section_capitals: yes
  section_new_page: yes
  element_new_page: yes
  lower_bold: no
  gap: 8.5

formulas: {gap: 4.5, legend_indent: 0, repeat_sign: [uk]}
captions: {dash: —, table_indent: 12.5, gap: 5, must_be_cited: yes}
lists: {dash: —, letters: nested, indent: 12.5}
numbering: section
contents: yes
checks_first: no

sheets:
  system: spdb
  thick: 0.5
  thin: 0.25
  label_size: 10
  title: []
  front: [page_number]
  first: [page_number]
  other: [page_number]

drawings:
  page_number:
    labels:
      - {box: [0, 0, 0, 0], text: "{page}", size: 14, align: right}

fields:
  uk:
    ministry: Міністерство освіти і науки України
    document: Пояснювальна записка
    student: Здобувача (ки)
  en:
    document: Explanatory note

title_page:
  uk:
    - {text: "Форма № {form}", align: right, size: 12}
    - {text: "{ministry}", capitals: yes}
    - {text: "{institution}"}
    - {text: "{faculty}"}
    - {text: "Кафедра {department}"}
    - {fill: 3}
    - {text: "{document}", size: 18, bold: yes, capitals: yes}
    - {text: "{kind}", size: 16, bold: yes, capitals: yes, before: 3}
    - {text: "з дисципліни «{discipline}»", before: 3}
    - {text: "на тему: «{title}»", before: 3}
    - {fill: 2}
    - {text: "{student} {course} курсу", left: 80, align: left}
    - {text: "Виконав (ла): {author}", left: 80, align: left, unless: course}
    - {text: "{author_genitive|author}", left: 80, align: left, when: course}
    - {text: "Група {group}", left: 80, align: left}
    - {text: "Спеціальність {speciality}", left: 80, align: left}
    - {text: "Керівник: {supervisor}", left: 80, align: left, before: 3}
    - {text: "Національна шкала ________________", left: 80, align: left, before: 4, when: commission}
    - {text: "Кількість балів ____ Оцінка ECTS ___", left: 80, align: left, when: commission}
    - {text: "Члени комісії", left: 80, align: left, before: 4, when: commission}
    - {text: "__________ _______________________", left: 80, align: left, before: 1, when: commission}
    - {text: "(підпис)                            (прізвище та ініціали)", left: 87, align: left, size: 9, when: commission}
    - {text: "__________ _______________________", left: 80, align: left, before: 1, when: commission}
    - {text: "(підпис)                            (прізвище та ініціали)", left: 87, align: left, size: 9, when: commission}
    - {text: "__________ _______________________", left: 80, align: left, before: 1, when: commission}
    - {text: "(підпис)                            (прізвище та ініціали)", left: 87, align: left, size: 9, when: commission}
    - {fill: 3}
    - {text: "{city} — {year}"}
    - {text: "{year}", unless: city}
  en:
    - {text: "{institution}"}
    - {text: "{faculty}"}
    - {text: "{department}"}
    - {fill: 3}
    - {text: "{document}", size: 18, bold: yes, capitals: yes}
    - {text: "{kind}", size: 16, before: 3}
    - {text: "{discipline}", before: 3}
    - {text: "{title}", size: 16, bold: yes, before: 3}
    - {fill: 2}
    - {text: "Prepared by {author}", left: 85, align: left}
    - {text: "Group {group}", left: 85, align: left}
    - {text: "Supervisor: {supervisor}", left: 85, align: left, before: 3}
    - {fill: 3}
    - {text: "{city} — {year}"}
    - {text: "{year}", unless: city}
