// Formats citations in a CSL style. Without any, it lists every work.
#set text(lang: sys.inputs.language)
#let cites = json(bytes(sys.inputs.cites))
#for (index, page) in cites {
  cite(label("w" + str(index)), supplement: if page != "" { page })
  [ and ]
}
#bibliography(bytes(sys.inputs.works), style: bytes(sys.inputs.style), title: none, full: true)
