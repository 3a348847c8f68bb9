// The tagger's labels: [label, key, what it covers]. The page shows the rare ones on request.

export const OUTSIDE = "outside";

export const COMMON = [
  ["author", "a", "All the authors, with what stands between them"],
  ["title", "t", "The work's own title"],
  ["container", "c", "A journal, collected volume, newspaper or law reporter"],
  ["editor", "e", "All the editors, without “ed.”"],
  ["year", "y", "The year of publication"],
  ["volume", "v", "The volume, without “vol.”"],
  ["issue", "i", "The issue, without “no.”"],
  ["pages", "p", "The work's own pages"],
  ["locator", "l", "The page or section that is cited"],
  ["publisher", "u", "The publisher"],
  ["place", "w", "The place of publication"],
  ["ibid", "b", "Points to the previous citation: “ibid.”, “ebd.”"],
  [OUTSIDE, "x", "In no field: punctuation, “In:”, “pp.”"],
];

export const RARE = [
  ["organisation", "A", "A corporate author"],
  ["idem", "d", "Stands for the previous author: a dash, “ders.”"],
  ["translator", "E", "All the translators"],
  ["case", "C", "A court case's name"],
  ["statute", "S", "The name of a law, decree or treaty"],
  ["series", "r", "The series"],
  ["edition", "n", "The edition"],
  ["url", "U", "A web address"],
  ["doi", "D", "The DOI"],
  ["isbn", "I", "The ISBN"],
  ["archive", "h", "An archive's name"],
  ["archive_location", "H", "A shelf mark"],
  ["note", "o", "A kind of thesis or report, a date of access, a docket number"],
  ["backref", "B", "Points further back: “op. cit.”, “supra note 4”"],
  ["alias", "L", "The short name in “hereafter cited as …”"],
  ["number", "#", "An entry's list number"],
];

export const nameOf = (label) => (label === OUTSIDE ? "no field" : label.replace("_", " "));
