"""The wording that tells notes from bibliographies, in the languages of Europe."""

from __future__ import annotations

import re

_NUMBERING = r"(?:(?:\d{1,2}(?:\.\d)?|[IVX]{1,4}|[A-H])[.):]? )?\W*"

NOTES_HEADING = re.compile(
    _NUMBERING + r"(?:(?:references|literatur\w*|quellen|bibliography) (?:and|und|&) )?"
    r"(?:(?:end|foot|end ?-?)?notes?|anmerkung(?:en)?|(?:end|fu(?:ß|ss|b))noten?|notas?|noten|noter"
    r"|(?:eind|voet)noten|(?:slut|slutt|fot|fod)noter|aantekeningen|przypisy|poznámky|jegyzetek"
    r"|(?:loppu|ala)?viitteet|märkused|piezīmes|pastabos|opombe|bilješke|napomene|beleške|notlar"
    r"|dipnotlar|примечания|примітки|бележки|σημειώσεις|nótaí|athugasemdir|nachweise)"
    r"(?: (?:and|und|et|e|y|&|to|zu[mr]?|de|du|al?|for|finales|finali)\b.{0,30})?\W*",
    re.I,
)
BIBLIOGRAPHY_HEADING = re.compile(
    _NUMBERING + r"(?:(?:selected?|cited|primary|secondary|further|list of|verwendete|zitierte"
    r"|weiterführende|ausgewählte|benutzte"
    r"|quellen-? und|sources (?:and|et)|fonti e|wykaz|seznam) )?"
    r"(?:references?|r[eé]f[eéê]r[eéê]n[cz]\w+|referenties|riferimenti|(?:auswahl)?bibliogra\w+"
    r"|(?:sekundär|primär)?litt?eratu+r(?:e|a|y|verzeichnis|liste"
    r"|hinweise?|angaben|nachweise?|lijst)?"
    r"|quellen(?:verzeichnis|angaben)?"
    r"|schrifttum|works cited|works consulted|sources|readings?"
    r"|(?:ouvrages|opere|obras) cit\w+|bronnen|piśmiennictwo|irodalom\w*|lähteet|kirjallisuus"
    r"|källor|kilder|kaynakça|(?:список )?литератур\w|література|βιβλιογραφία)"
    r"(?: (?:cited|list|bibliogr\w+|cit\w+|consult\w+|(?:and|und|et|e|y|&) \w+(?: \w+)?))?\W*",
    re.I,
)
OTHER_HEADING = re.compile(
    _NUMBERING + r"(?:(?:appendix|anhang|annexe?|appendice)\b.{0,50}|acknowledge?ments?|danksagung"
    r"|abstract|summary|zusammenfassung|résumé|about the authors?|zur person|index|funding)\W*",
    re.I,
)
CAPTION = re.compile(
    r"(?:tab(?:le|elle|leau|ella|la|ela)?|fig(?:ure|ura)?|abb(?:ildung)?|schaubild|gra(?:f|ph)ik"
    r"|übersicht|chart)\.? ?\d+[.:]?(?: |$)|(?:quelle|source|fonte|fuente|notes?|anmerkung)n?s? ?:",
    re.I,
)
BACK_REFERENCE = re.compile(
    r"\b(?:ibid|ebd\b|ebenda|id\.|ivi\b|op\. ?cit|loc\. ?cit|a\. ?a\. ?o\b|supra\b|wie anm|tamże)",
    re.I,
)
SIGNAL = re.compile(
    r"\b(?:see|cf|cfr|vgl|vergl|siehe|voir|vedi|véase|ver|zie|zob|por|srov|jfr|e\.g|zit|quoted)\b",
    re.I,
)
# A number after one of these continues a citation.
BEFORE_NUMBER = re.compile(
    r"(?:\b(?:S|pp?|Nr|[Nn]o|[Vv]ol|Bd|Art|Abs|Rn|Anm|Fn|Jg|H|n|s|para)\.|\b(?:at|note|Heft)|[§,–-])$"
)
ABBREVIATION = re.compile(r"\b(?:[A-Za-z]|pp|Nr|[Nn]o|[Vv]ol|Bd|Art|Abs|[Vv]gl|[Cc]f|eds?|Hrsg)\.$")
# How an entry of a bibliography opens: "Name, A." or "Name AB," or "A. Name,".
AUTHOR_FIRST = re.compile(
    r"(?:[a-z]{2,3} )*[^\W\d_a-z][\w'’-]+(?:, [^\W\d_a-z]| [A-Z]{1,3}[,.: ])"
    r"|(?:[A-Z]\.[ -]?)+[A-Z]\w+"
)
