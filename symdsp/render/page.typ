#set text(font: ("New Computer Modern", "Libertinus Serif"), size: 10.5pt, lang: "en")
#set par(leading: 0.7em, spacing: 0.85em)
#set page(margin: 2cm, numbering: "1 / 1")
#show math.equation.where(block: true): set align(left)
#show math.equation.where(block: true): set block(breakable: true, above: 0.9em, below: 0.9em)
#show heading: it => block(
  above: 2em, below: 1em, width: 100%, sticky: true, inset: (bottom: 0.4em), stroke: (bottom: 0.5pt),
  text(size: 12pt, it.body),
)

// Shrinks what would run off the page.
#let fit(body) = layout(room => {
  let width = measure(body).width
  if width > room.width { scale(room.width / width * 100%, reflow: true, box(width: width, body)) } else { body }
})
#let shown(body) = pad(left: 1em, fit(body))
#let tall(body) = box(inset: (y: 0.3em), text(top-edge: "bounds", bottom-edge: "bounds", body))
#let step(number, lead, body) = {
  let indent = 1em + 0.6em * number.len()
  block(above: 1.1em, sticky: body != [], grid(columns: (indent, 1fr), strong(number), lead))
  if body != [] { pad(left: indent, body) }
}
#let answer(long, body) = block(width: 100%, stroke: 0.8pt, inset: 10pt, radius: 2pt, above: 1.3em, breakable: long, {
  show pad: it => it.body  // words and formulas start at one margin
  body
})
// Captions and checks are plain text, in which H_a and e^(jω) stand for lowered and raised parts.
#let scripted(body) = {
  show regex("_[A-Za-z]+"): it => sub(typographic: false, it.text.slice(1))
  show regex("\^\([^()]*\)"): it => super(typographic: false, it.text.slice(2, -1))
  body
}
#let checks(body) = block(breakable: false, text(size: 9pt, scripted(body)))
#let note(sticky: false, body) = block(sticky: sticky, stroke: (left: 1.5pt), inset: (left: 8pt, y: 2pt), body)
#let picture(path, description) = block(breakable: false, width: 100%, above: 1.2em, align(center, {
  image(path, alt: description)
  text(size: 8.5pt, scripted(description))
}))
#let source(body) = block(sticky: true, text(size: 9pt, style: "italic", body))

// A printout in chapters: contents first, each chapter on a new page, and its name at the top of the others.
#let book(body) = {
  {
    show outline.entry.where(level: 1): set block(above: 1.3em, sticky: true)
    show outline.entry.where(level: 1): strong
    heading(outlined: false, bookmarked: true)[Contents]
    set text(size: 9.5pt)
    outline(title: none, indent: 1em)
  }
  set page(header: context {
    let begun = query(heading.where(level: 1, outlined: true)).filter(it => it.location().page() <= here().page())
    if begun != () and begun.last().location().page() < here().page() {
      align(right, text(size: 8.5pt, style: "italic", begun.last().body))
    }
  })
  show heading.where(level: 1): it => { pagebreak(weak: true); block(below: 1.5em, text(size: 17pt, it.body)) }
  body
}
