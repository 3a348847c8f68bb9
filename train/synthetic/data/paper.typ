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
#set text(costs: (widow: 0%, orphan: 0%)) if look.widows
#set columns(gutter: look.gutter * 1em)
#set par.line(
  numbering: if look.line_numbers > 0 { n => if calc.rem(n, look.line_numbers) == 0 { str(n) } },
  numbering-scope: look.numbers_restart,
)

#let twice(body) = {
  show regex(look.overprint_unit): it => box({
    set par(first-line-indent: 0em)
    place(dx: look.overprint_shift * 1pt, it) + it
  })
  body
}

#let watermark = {
  set text(fill: luma(200), hyphenate: false)
  set par.line(numbering: none)
  if look.watermark == "margin" {
    place(right + horizon, dx: -5mm, rotate(90deg, reflow: true, paper.stamp))
  } else {
    rotate(if look.watermark == "level" { 0deg } else { -50deg }, text(3.6em, paper.stamp))
  }
}

#set page(
  width: look.width * 1mm,
  height: look.height * 1mm,
  margin: (x: look.margin * 1mm, y: (look.margin + 6) * 1mm),
)
#if paper.cover != () {
  set par(justify: false, first-line-indent: 0em, leading: 0.6em, spacing: 0.6em)
  set par.line(numbering: none)
  page(for (kind, value) in paper.cover {
    if kind == "gap" { v(value * 1em) } else {
      let size = (large: 1.4em, bold: 1em, plain: 1em, small: 0.8em).at(kind)
      par(text(size, weight: if kind in ("large", "bold") { "bold" } else { "regular" }, value))
    }
  })
}

#let folio = context counter(page).display()
#let heads = state("heads")
#set page(
  background: if look.watermarked { watermark },
  header: context if look.running_head and heads.get() != none {
    set text(size: small)
    let head = heads.get().at(calc.rem(here().page(), 2))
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
#show heading: it => if look.overprint { twice(it) } else { it }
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
  } else if kind == "twice" {
    twice(value)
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

#let entries(items, shape: look.entry_shape) = {
  set text(size: if look.small_list { small } else { look.size * 1pt })
  context {
    let widest = calc.max(0pt, ..items.map(((label, _)) => measure(label).width))
    let column = widest > 0pt and shape == "hanging" and look.label_column
    let hang = if column { widest + look.hang * 0.5em } else { look.hang * 1em }
    set par(
      leading: look.list_leading * 1em,
      spacing: (look.list_leading + look.entry_gap) * 1em,
      hanging-indent: if shape == "hanging" { hang } else { 0em },
      first-line-indent: (amount: if shape == "indented" { 1.3em } else { 0em }, all: true),
    )
    for (label, body) in items {
      let opening = if column { box(width: hang, label) } else if label != "" { label + " " }
      par(opening + runs(body))
    }
  }
}

// In columns of one height, if that is short enough for a page to hold other text too.
#let balanced(count, body) = if count == 1 { body } else {
  layout(room => {
    let width = (room.width - (count - 1) * look.gutter * 1em.to-absolute()) / count
    let height = measure(block(width: width, body)).height / count + 3.5em.to-absolute()
    if height < 0.6 * room.height {
      block(height: height, breakable: false, columns(count, body))
    } else { columns(count, body) }
  })
}

#let blocks(items) = for (kind, value) in items {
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
  } else if kind == "entries" {
    entries(value)
  } else if kind == "lines" {
    entries(value, shape: "hanging")
  } else if kind == "advertisement" {
    set par(justify: false, first-line-indent: 0em, leading: 0.55em, spacing: 0.55em)
    block(above: 1.4em, for line in value { par(runs(line)) })
  } else if kind == "endnotes" {
    set par(spacing: look.note_gap * 1em)
    for (number, body) in value { marked(number, runs(body)) }
  } else if kind == "gap" {
    v(2em)
  } else if kind == "break" {
    pagebreak(weak: true)
  }
}

#let opening(chapter) = {
  counter(footnote).update(0)
  place(top + center, float: true, scope: "parent", clearance: 2em, {
    set par(justify: false, first-line-indent: 0em)
    par(text(size: 1.5em, weight: look.heading_weight, chapter.title))
    v(0.6em)
    for line in chapter.byline { par(line) }
  })
  heads.update(chapter.heads)
}

#for (number, chapter) in paper.chapters.enumerate(start: 1) {
  let back = if number == paper.chapters.len() { paper.back_matter } else { () }
  let body = opening(chapter) + blocks(chapter.body)
  let close = balanced(if look.mixed { look.columns } else { 1 }, par(chapter.close))
  let lists = if look.mixed { v(1.5em) + balanced(look.list_columns, blocks(chapter.lists)) } else {
    blocks(chapter.lists)
  }
  let rest = close + lists + blocks(back) + heads.update(none)
  if look.mixed and look.columns > 1 {
    page(columns: look.columns, body)
    page(rest)
  } else {
    page(columns: look.columns, body + rest)
  }
}
