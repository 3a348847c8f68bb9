// Sets a paper that papers.py describes in JSON. A run is a text and how to set it.
#let paper = json(bytes(sys.inputs.paper))
#let look = paper.look
#let small = look.size * look.small * 1pt

#set document(date: none)
#set smartquote(enabled: false)
#set text(font: look.font, size: look.size * 1pt, lang: paper.language, hyphenate: look.hyphenate)
#set par(
  justify: look.justify,
  leading: look.leading * 1em,
  spacing: (look.leading + if look.indent { 0 } else { 0.7 }) * 1em,
  first-line-indent: if look.indent { 1.3em } else { 0em },
)
#set par.line(numbering: if look.line_numbers { "1" })

#let folio = context counter(page).display()
#set page(
  width: look.width * 1mm,
  height: look.height * 1mm,
  margin: (x: look.margin * 1mm, y: (look.margin + 6) * 1mm),
  columns: look.columns,
  header: context if look.running_head and here().page() > 1 {
    set text(size: small)
    let head = paper.heads.at(calc.rem(here().page(), 2))
    if look.folio == "head" [#emph(head) #h(1fr) #folio] else { align(center, smallcaps(head)) }
  },
  footer: {
    set text(size: small)
    if look.running_foot [#paper.foot #h(1fr)]
    if look.folio == "foot" or not look.running_head { box(folio) }
  },
)
#counter(page).update(look.first_page)

#set heading(numbering: if look.numbered_headings { "1." })
#show heading: set text(size: look.size * look.heading * 1pt, weight: look.heading_weight)
#show heading: set align(if look.centred { center } else { left })
#show heading: set block(above: 1.6em, below: 1em)
#show figure.caption: set text(size: small)

#let runs(items) = for (kind, value) in items {
  if kind == "note" {
    footnote(runs(value))
  } else if kind == "marker" {
    super(typographic: false, value)
  } else if kind == "italic" {
    emph(value)
  } else if kind == "capitals" {
    smallcaps(value)
  } else {
    value
  }
}

#let marked(number, body) = {
  let number = str(number)
  let marker = (
    raised: super(typographic: false, number),
    plain: number,
    stop: number + ".",
    bracket: number + ")",
  ).at(look.marker)
  set text(size: small)
  set par(leading: 0.5em, first-line-indent: 0em)
  if look.note_shape == "hanging" {
    par(hanging-indent: 2em, box(width: 2em, marker) + body)
  } else {
    par(h(if look.note_shape == "indented" { 1.2em } else { 0em }) + marker + h(0.3em) + body)
  }
}

#set super(typographic: false)
#set footnote.entry(
  separator: if look.rule > 0 { line(length: look.rule * 1%, stroke: 0.4pt) },
  gap: look.note_gap * 1em,
  clearance: 1.4em,
)
#show footnote.entry: it => marked(counter(footnote).at(it.note.location()).first(), it.note.body)

#let entries(items) = {
  let leading = if look.line_numbers { look.leading } else { 0.55 } * 1em
  set text(size: if look.small_list { small } else { look.size * 1pt })
  set par(
    leading: leading,
    spacing: leading + look.entry_gap * 1em,
    hanging-indent: if look.entry_shape == "hanging" { look.hang * 1em } else { 0em },
    first-line-indent: (amount: if look.entry_shape == "indented" { 1.3em } else { 0em }, all: true),
  )
  for item in items { par(runs(item)) }
}

#place(top + center, float: true, scope: "parent", clearance: 2em, {
  set par(justify: false, first-line-indent: 0em)
  par(text(size: 1.5em, weight: look.heading_weight, paper.title))
  v(0.6em)
  for line in paper.byline { par(line) }
})

#for (kind, value) in paper.blocks {
  if kind == "paragraph" {
    par(runs(value))
  } else if kind == "heading" {
    heading(value)
  } else if kind == "back_heading" {
    heading(numbering: none, value)
  } else if kind == "quote" {
    pad(x: 2em, y: 0.5em, text(size: small, par(value)))
  } else if kind == "bullets" {
    list(..value)
  } else if kind == "steps" {
    enum(..value)
  } else if kind == "table" {
    let cells = table(columns: value.columns, stroke: if look.grid { 0.4pt }, ..value.cells)
    pad(y: 0.6em, text(size: small, par(value.caption) + cells + par(value.source)))
  } else if kind == "picture" {
    figure(rect(width: 70%, height: 7em, fill: luma(225)), caption: value, numbering: none)
  } else if kind == "entries" or kind == "lines" {
    entries(value)
  } else if kind == "endnotes" {
    set par(spacing: look.note_gap * 1em)
    for (number, body) in value { marked(number, runs(body)) }
  } else if kind == "restart" {
    counter(footnote).update(0)
  } else if kind == "gap" {
    v(2em)
  } else if kind == "break" {
    pagebreak(weak: true)
  }
}
