site:
  title: Зразкова сторінка
  site: Зразковий сайт
  url: https://example.org/page
  accessed: 2026-01-31
paper:
  authors: [Зразковий С. Т.]
  title: Зразкова стаття
  journal: Зразковий вісник
  year: 2020
  volume: 3
  number: 2
  pages: 10-15
book:
  authors: Зразковий С. Т., Прикладна В. К.
  title: Зразкова книга
  subtitle: підручник
  city: Місто
  publisher: Зразок
  year: 2019
  pages: 320
unused:
  title: На цю книгу немає посилань
