// An example for refnet. The town, its history and every work cited are invented.
// Rebuild the PDF with: typst compile paper.typ
#set document(title: "Who Kept the Time?", date: none)
#set page(
  width: 156mm,
  height: 234mm,
  margin: (x: 20mm, y: 24mm),
  numbering: "1",
  header: context if here().page() > 1 { align(center, text(9pt, smallcaps[Who Kept the Time?])) },
)
#set text(font: "Libertinus Serif", size: 11pt, lang: "en")
#set par(justify: true, first-line-indent: 1.2em, spacing: 0.65em)
#show heading: set text(size: 11pt)
#show heading: set block(above: 1.6em, below: 0.9em)

#align(center)[
  #text(17pt)[Who Kept the Time?]

  #v(0.4em)
  #text(12pt)[Bells, Clocks and Wages in a River Town, 1740–1860]

  #v(0.6em)
  #text(9pt, style: "italic")[The town, its history and every work cited here are invented.]
  #v(1.4em)
]

For most of the eighteenth century the town of Aldenfurt had two noons. One was rung from the
minster, whose sexton set his clock by a sundial on the south wall. The other was rung from the toll
house, where the boatmen's guild kept a clock of its own and let it run some twenty minutes
ahead.#footnote[Harriet Colvane, _The Toll House Bell_ (London: Wrenfield Press, 1998), 41.] Travellers
found the arrangement comic. Those who lived with it did not, since a porter was hired by one bell
and paid by the other.#footnote[Ibid., 44.]

Historians have usually read such quarrels as a stage on the road to factory discipline, with the
merchants pressing for exact hours and the labourers holding out for the old, loose
day.#footnote[See Jutta Rehwald, _Glocken und Lohnarbeit am Niederrhein_ (Köln: Tessmer, 1987),
112–15; and Étienne Marchais, "Les horloges du port," _Revue d'histoire fluviale_ 23, no. 2 (2004):
145–68. Both writers rely on the council's minutes, which say little about the porters themselves.]
The wage books of Aldenfurt suggest the reverse. Here it was the porters who asked for a single
public clock, and their employers who spent forty years finding reasons to put it off.

= Two bells

The guild's clock was bought in 1741, after a winter in which ice had carried away the landing
stage. Its stated purpose was to warn the crews of the closing of the boom. Within a few seasons it
also marked the start of the working day on the quay, while the end of that day was still given by
the evening bell of the minster. The difference came to two hours of unpaid work in a
week.#footnote[The figure is only a rough one, since neither clock was wound on Sundays and both
stopped in hard frosts.] Nobody seems to have planned this, but those who gained by it soon learnt
to call it a custom.#footnote[Colvane, _Toll House Bell_, 73.]

The first complaint that survives was made in 1768 by eleven porters, of whom three could sign their
names. They did not ask for shorter hours or for better pay. They asked that a sworn man should
compare the two clocks every morning and chalk the difference on the door of the weigh house. The
council thanked them for their concern and referred the matter to a committee, on which the guild
held four of the seven seats.

= One clock

What changed the merchants' minds was the railway. Once goods had to meet a train, a private noon
cost more in missed connections than it saved in wages, and the guild discovered that it had always
favoured a common standard.#footnote[For the same change of heart in other ports, see Tobias N.
Okereke, "Railway Time and the Waterfront," _Journal of Harbour History_ 12, no. 3 (2011): 301–27.
A more doubtful view is taken by Marchais, "Les horloges du port," 160.] The new clock was hung on
the weigh house in 1852. It was lit by gas, corrected each week by telegraph, and paid for by a levy
on the porters.

They appear to have thought it worth the price. Disputes over hours, which had filled a third of the
harbour court's register in the 1840s, all but vanish from it in the following decade. When the
guild proposed in 1859 to save money by putting out the lamp at midnight, the night shift collected
the sum among themselves.#footnote[Rehwald, _Glocken und Lohnarbeit_, 201.] An exact hour could be
used against a worker, as the later history of the town shows well enough. But it could also be
quoted back at a master, and that was more than could be said for a custom.

= Conclusion

One town does not overturn a general account, and Aldenfurt was unusual in having two authorities of
nearly equal weight within earshot of each other. Still, its porters suggest a question that might be
put to other places. Before asking whether working people welcomed or resisted the clock, we should
ask whose clock it was, who held the key to its case, and whether anyone else was allowed to look
inside. The answers are seldom in the ordinances. They are more often in the accounts, among the
small sums paid for oil, rope and chalk.

#pagebreak(weak: true)
= Bibliography

#set par(first-line-indent: 0pt, hanging-indent: 1.5em, justify: false, spacing: 0.9em)
#set text(10pt)

Colvane, Harriet. _The Toll House Bell_. London: Wrenfield Press, 1998.

Lindqvarn, Maren. "Paying by the Hour." In _Work and Water in Northern Europe_, edited by Paul
Ashgrove, 55–79. Leiden: Verhaal, 2016.

Marchais, Étienne. "Les horloges du port." _Revue d'histoire fluviale_ 23, no. 2 (2004): 145–68.

Okereke, Tobias N. "Railway Time and the Waterfront." _Journal of Harbour History_ 12, no. 3 (2011):
301–27.

Rehwald, Jutta. _Glocken und Lohnarbeit am Niederrhein_. Köln: Tessmer, 1987.
