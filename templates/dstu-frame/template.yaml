# The framed page with title blocks: СПДБ forms 5 and 6, or with `system: eskd`, ЄСКД forms 2 and 2a.
# A shape is [x, y, width, height] from the drawing's origin, y downwards; with no width or height it is a line.
extends: dstu

page: {left: 25, right: 10, top: 15, bottom: 30, first_sheet_bottom: 55}

sheets:
  system: spdb
  title: [frame]
  front: [frame, "side_{system}", short, "short_{system}"]
  first: [frame, "side_{system}", tall, "tall_{system}"]
  other: [frame, "side_{system}", short, "short_{system}"]

fields:
  uk: {stage: Н}
  en: {stage: Н}

drawings:
  frame:
    thick: [[20, 5, 185, 287]]

  short:
    origin: [20, 277]
    thick: [[0, 0, 185, 15], [0, 10, 65, 0], [65, 0, 0, 15], [175, 0, 0, 15], [175, 7, 10, 0]]
    thin: [[0, 5, 65, 0]]
    labels:
      - {box: [65, 0, 110, 15], text: "{code|title}", size: 16}
      - {box: [175, 0, 10, 7], text: Арк.}
      - {box: [175, 7, 10, 8], text: "{page}", size: 12}
  short_spdb:
    origin: [20, 277]
    thick: [[10, 0, 0, 15], [20, 0, 0, 15], [30, 0, 0, 15], [40, 0, 0, 15], [55, 0, 0, 15]]
    labels:
      - {box: [0, 10, 10, 5], text: Зм.}
      - {box: [10, 10, 10, 5], text: Кільк.}
      - {box: [20, 10, 10, 5], text: Арк.}
      - {box: [30, 10, 10, 5], text: "№ док."}
      - {box: [40, 10, 15, 5], text: Підп.}
      - {box: [55, 10, 10, 5], text: Дата}
  short_eskd:
    origin: [20, 277]
    thick: [[7, 0, 0, 15], [17, 0, 0, 15], [40, 0, 0, 15], [55, 0, 0, 15]]
    labels:
      - {box: [0, 10, 7, 5], text: Зм.}
      - {box: [7, 10, 10, 5], text: Арк.}
      - {box: [17, 10, 23, 5], text: "№ докум."}
      - {box: [40, 10, 15, 5], text: Підп.}
      - {box: [55, 10, 10, 5], text: Дата}

  tall:
    origin: [20, 252]
    thick:
      - [0, 0, 185, 40]
      - [0, 10, 65, 0]
      - [0, 15, 185, 0]
      - [40, 0, 0, 40]
      - [55, 0, 0, 40]
      - [65, 0, 0, 40]
      - [135, 15, 0, 25]
      - [135, 20, 50, 0]
      - [135, 25, 50, 0]
      - [150, 15, 0, 10]
      - [165, 15, 0, 10]
    thin: [[0, 5, 65, 0], [0, 20, 65, 0], [0, 25, 65, 0], [0, 30, 65, 0], [0, 35, 65, 0]]
    labels:
      - {box: [40, 10, 15, 5], text: Підп.}
      - {box: [55, 10, 10, 5], text: Дата}
      - {box: [65, 0, 120, 15], text: "{code}", size: 18}
      - {box: [65, 15, 70, 25], text: "{title}", size: 13}
      - {box: [150, 15, 15, 5], text: Аркуш}
      - {box: [165, 15, 20, 5], text: Аркушів}
      - {box: [150, 20, 15, 5], text: "{page}"}
      - {box: [165, 20, 20, 5], text: "{pages}"}
      - {box: [135, 25, 50, 15], text: "{organisation|institution}", size: 12}
  tall_spdb:
    origin: [20, 252]
    thick: [[10, 0, 0, 15], [20, 0, 0, 40], [30, 0, 0, 15]]
    labels:
      - {box: [0, 10, 10, 5], text: Зм.}
      - {box: [10, 10, 10, 5], text: Кільк.}
      - {box: [20, 10, 10, 5], text: Арк.}
      - {box: [30, 10, 10, 5], text: "№ док."}
      - {box: [0, 15, 20, 5], text: Розробив, align: left}
      - {box: [0, 20, 20, 5], text: Перевірив, align: left}
      - {box: [0, 30, 20, 5], text: Н. контр., align: left}
      - {box: [0, 35, 20, 5], text: Затвердив, align: left}
      - {box: [20, 15, 20, 5], text: "{author}", align: left}
      - {box: [20, 20, 20, 5], text: "{checker|supervisor}", align: left}
      - {box: [20, 30, 20, 5], text: "{inspector}", align: left}
      - {box: [20, 35, 20, 5], text: "{approver}", align: left}
      - {box: [135, 15, 15, 5], text: Стадія}
      - {box: [135, 20, 15, 5], text: "{stage}"}
  tall_eskd:
    origin: [20, 252]
    thick: [[7, 0, 0, 15], [17, 0, 0, 40]]
    thin: [[140, 20, 0, 5], [145, 20, 0, 5]]
    labels:
      - {box: [0, 10, 7, 5], text: Зм.}
      - {box: [7, 10, 10, 5], text: Арк.}
      - {box: [17, 10, 23, 5], text: "№ докум."}
      - {box: [0, 15, 17, 5], text: Розроб., align: left}
      - {box: [0, 20, 17, 5], text: Перев., align: left}
      - {box: [0, 30, 17, 5], text: Н. контр., align: left}
      - {box: [0, 35, 17, 5], text: Затв., align: left}
      - {box: [17, 15, 23, 5], text: "{author}", align: left}
      - {box: [17, 20, 23, 5], text: "{checker|supervisor}", align: left}
      - {box: [17, 30, 23, 5], text: "{inspector}", align: left}
      - {box: [17, 35, 23, 5], text: "{approver}", align: left}
      - {box: [135, 15, 15, 5], text: Літ.}
      - {box: [140, 20, 5, 5], text: "{stage}"}

  side_spdb:
    origin: [8, 207]
    thick: [[0, 0, 12, 85], [5, 0, 0, 85], [0, 25, 12, 0], [0, 60, 12, 0]]
    labels:
      - {box: [0, 0, 5, 25], text: Зам. інв. №, turned: yes}
      - {box: [0, 25, 5, 35], text: Підпис і дата, turned: yes}
      - {box: [0, 60, 5, 25], text: Інв. № ор., turned: yes}
  side_eskd:
    origin: [8, 147]
    thick: [[0, 0, 12, 145], [5, 0, 0, 145], [0, 35, 12, 0], [0, 60, 12, 0], [0, 85, 12, 0], [0, 120, 12, 0]]
    labels:
      - {box: [0, 0, 5, 35], text: Підп. і дата, turned: yes}
      - {box: [0, 35, 5, 25], text: Інв. № дубл., turned: yes}
      - {box: [0, 60, 5, 25], text: Зам. інв. №, turned: yes}
      - {box: [0, 85, 5, 35], text: Підп. і дата, turned: yes}
      - {box: [0, 120, 5, 25], text: Інв. № ориг., turned: yes}
