// What a formula is written with. Its gaps come from the exporter; any space, even of no width, turns Typst's own off.
#let (mu0, mu3, mu4, mu5) = (0, 3, 4, 5).map(mu => h(mu * 1em / 18))
#let blank = box()
#let words(letters, ..style) = text(font: config.fonts, style: "normal", ..style, letters)
#let typed(letters, ..style) = words(letters, font: (config.code-font, ..config.fonts), size: config.code-scale * 1em, ..style)
#let narrow(body, mark) = math.accent(body, mark, size: 0%, dotless: false)
#let wide(body, mark) = math.accent(body, mark, dotless: false)
#let coloured(colour, body) = text(fill: rgb(colour), body)
#let atop(above, below) = context {
  let ink = text.fill
  text(fill: ink.transparentize(100%), math.frac(text(fill: ink, above), text(fill: ink, below)))
}
// As TeX, with the shortfall that our preamble sets.
#let fenced(left, body, right) = {
  let fence(class, sign) = if sign == none { box(width: 0.09em) } else { math.class(class, sign) }
  math.lr(size: 100% - 0.1em, fence("opening", left) + mu0 + body + mu0 + fence("closing", right))
}
#let arrowed(sign, above, below) = math.attach(math.limits(math.stretch(sign, size: 100% + 0.7em)), t: above, b: below)

// A part that is set apart has its size given to it, and its true height.
#let apart(body, ..style) = box(..style, {
  set par(leading: 0pt)
  set text(top-edge: "bounds", bottom-edge: "bounds")
  box(math.equation(body))
})
#let boxed(body) = apart(body, stroke: 0.05em, inset: 0.3em)
#let phantom(body) = hide(apart(body))
#let hphantom(body) = context h(measure(apart(body)).width)
#let lap(body, before) = context {
  let width = measure(apart(body)).width
  box(h(-before * width) + apart(body, width: width + 0.01pt) + h((before - 1) * width))
}
#let (llap, rlap, clap) = (1, 0, 0.5).map(before => body => lap(body, before))
#let vphantom(body) = hide(rlap(body))
#let smash(body) = context {
  set text(top-edge: 0pt, bottom-edge: 0pt)
  set par(leading: 1000pt)
  box(math.equation(body))
}
#let padded(body, room) = apart(vphantom($\($) + body, inset: (y: room))
