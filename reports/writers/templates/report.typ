#let report = json("report.json")
#let faint = luma(85)
#let light-rule = table.hline(stroke: 0.25pt + luma(205))

#set document(title: report.title)
#set page(paper: "a4", margin: (x: 2cm, y: 1.9cm), numbering: "1")
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en")
#set par(justify: true)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.5em, below: 0.8em)

#let caption(kind, part) = text(size: 9.3pt)[*#kind #part.number.* #part.caption]

// A long name gets places where a line may break.
#let breakable(words) = words.replace(
  regex("\S{30,}"),
  found => found.text.clusters().join("\u{200b}"),
)

#let cell(value, weight: "regular") = table.cell(
  fill: if value.marked { rgb("#fdebd0") },
  {
    text(weight: weight, breakable(value.text))
    if value.note != "" {
      if value.text != "" { linebreak() }
      text(size: 7.3pt, fill: faint, breakable(value.note))
    }
  },
)

#let show-table(part) = block(above: 1.4em, below: 1.4em, breakable: part.rows.len() > 8, {
  block(sticky: true, below: 0.7em, caption("Table", part))
  set text(size: 8.6pt, hyphenate: false, number-width: "tabular")
  set par(justify: false, leading: 0.42em)
  let kinds = part.align.clusters()
  table(
    columns: kinds.map(kind => if kind == "p" { 1fr } else { auto }),
    align: kinds.map(kind => if kind == "r" { right } else { left }),
    inset: (x: 5pt, y: 3pt),
    column-gutter: if "p" in kinds { 0pt } else { 1fr },
    stroke: none,
    table.header(
      table.hline(stroke: 0.8pt),
      ..part.head.map(value => cell(value, weight: "bold")),
      table.hline(stroke: 0.5pt),
    ),
    ..part.rows.map(row => row.map(cell)).intersperse(light-rule).flatten(),
    table.hline(stroke: 0.8pt),
  )
})

#let show-figure(part) = block(
  above: 1em,
  below: 1em,
  width: 100%,
  breakable: part.panels.len() > 3 * part.columns,
  {
    let images = part.panels.map(panel => image(panel.file, alt: panel.alt))
    let columns = calc.min(part.columns, images.len())
    block(sticky: true, width: 100%, below: 0.6em, align(center, grid(columns: columns, ..images)))
    caption("Figure", part)
  },
)

#let show-block(part) = {
  if part.kind == "table" { show-table(part) }
  else if part.kind == "figure" { show-figure(part) }
  else if part.kind == "heading" { heading(level: 2, part.text) }
  else if part.kind == "finding" { list(part.text) }
  else if part.kind == "code" { text(size: 8.5pt, raw(part.text, block: true)) }
  else if part.kind == "warning" {
    block(fill: rgb("#fdf0e6"), inset: 7pt, width: 100%, part.text)
  } else { par(part.text) }
}

#align(center, {
  set par(justify: false)
  block(text(size: 18pt, weight: "bold", hyphenate: false, report.title))
  block(text(fill: faint, report.subtitle))
})

#for section in report.sections {
  heading(section.title)
  for part in section.blocks { show-block(part) }
}
