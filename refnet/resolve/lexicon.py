"""The word lists and patterns of this package, in English, German and the Romance languages."""

from __future__ import annotations

import re


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def _any(pattern: str) -> re.Pattern[str]:
    """Any of the alternatives, as a whole word in either case."""
    return re.compile(rf"(?<!\w)(?:{pattern})(?:(?<=\W)|(?!\w))", re.IGNORECASE)


# Names

PARTICLES = _set(
    "abu af al auf av ben bin d da dal dall dalla das de degli dei del dell della delle dem den"
    " der des di do dos du el la las le lo los op st ten ter v van vander vom von zu zum zur"
)
ALSO_GIVEN = _set("Al Ben Bin")  # particles that may be given names
SECOND_GIVEN = _set(  # these show "Roa Poal, Ana María" to be one person, not two
    "alberto angel antonio carlos carmen eduardo elena fernando francisco ignacio isabel javier"
    " jesus jose luis luisa manuel maria miguel pablo pilar ramon teresa"
)
SUFFIX = re.compile(r"(?:Jr|Sr|Jnr|jun|sen)\.?|II|III|IV|2nd|3rd")
HONORIFIC = re.compile(r"\b(?:(?:Prof|Dr|Mrs?|Rev|Mme|Mgr)\b\.?|Sir|Dame|Professor)\s+(?=\w)")
SHORT_GIVEN = _set("Ch Chr Ph Th Fr Wm Joh Yu Ya Zh Sh Kh")  # initials of several letters
CONJUNCTION = re.compile(r"[;/&|]| - |[–—]| (?:and|AND|und|UND|et|ET|u\.|e|y|en|with) ")
OTHERS = _any(
    r"et\.? ?al(?:ii|\.)?|(?-i:u\. ?a\b\.?)|and others|y otros|e altri|(?-i:e\. ?a\.?|u\.v\.a\.?)"
    r"|etc\.?|AA\. ?VV\.?"
)
_EDITED = (
    r"hrsg|hrg|hgg?|hrsgg|herausgegeben|eds?|éds?|edd|editors?|edited|dirs?|coords?|orgs"
    r"|a cura d\w+|sous la dir\w*\.? de|bearb"
)
LEADING_EDITOR = _any(rf"(?!(?-i:Ed) [A-Z])(?:{_EDITED}|cur|red|org|publ)\.?")
STRAY_ROLE = re.compile(  # "Ed" without a stop or brackets is a given name
    rf"(?i:[(\[]\s*(?:{_EDITED}|trans|red|org)\b\.?\s*[)\]]?)"
    rf"|(?<!\w)(?:{_EDITED}|Hrsg|Hgg?|Eds|Ed(?=\.)|trans|trad)\b\.?(?:\s+(?:by|von|v\.|par)(?!\w))?"
    r"|^(?:[Ii]n:|in|by)\s"
)
ORGANISATION = _any(
    r"\w*(?:ministeri\w+|institut\w*|kommission|verband|verein|gesellschaft|stiftung|regierung"
    r"|anstalt|zentrum|zentrale|gruppe|ausschuss|agentur|behörde|beirat|gemeinschaft|kammer"
    r"|konferenz|arbeitskreis|organi[sz]a[tcz]i\w+|konsortium)|(?:bundes|landes)\w{3,}|amt"
    r"|ministr\w+|minist[eè]r[eo]|universi[td]\w+|asso[cz]ia\w+|commissi\w+|comisión|committee"
    r"|comit[eé]|council|conseil|consiglio|consejo|department|office|bureau|agency|cent(?:er|re|ro)"
    r"|society|soci[eé]t[éà]|foundation|fonda\w+|group|board|federation|nations|union|government"
    r"|parliament|institution|istituto|academy|akademie|corporation|consortium|collaboration"
    r"|network|project|programme|service|survey|statistics|museum|library|team|world|european"
    r"|national|international|europäische\w*|deutsche[rs]?|gmbh|inc|ltd|(?-i:e\. ?V\.)"
    r"|for|für|of|the"
)

# Values

ABBREVIATIONS = _set(
    "abt am ann assoc aufl ausg biol bull ca cal chem co comp conf ct diss dept ed eds éd etc hist"
    " inc int intl ital jb jh jr lett ltd mass math med phil phys pol pp pr proc psychol publ q"
    " rep res rev sc sci sec soc sociol sq sqq ss st stat supp trans univ ven verl vol zs ff sg sgg"
)
_PAGE = r"pp?|ss?|pagg?|págs?|pages?|seiten?|at|hier|here|ici"
KEYWORDS = {  # words that introduce a value but are no part of it
    label: re.compile(rf"^(?:(?:{pattern})(?:\.\s*|:\s*|\s+)(?=\S))+", re.IGNORECASE)
    for label, pattern in {
        "pages": _PAGE,
        "locator": _PAGE,
        "volume": r"vols?|voll|volume|bd|band|jg|jahrgang|tome|tomo|t|anno|nr|no|n",
        "issue": r"nos?|nr|n[°º]?|n[uú]m|number|numéro|issue|heft|h|fasc",
        "container": r"(?-i:in|dans)|in(?=:)|en(?=:)",
    }.items()
}
SECTION_SIGN = re.compile(r"[§¶]+\s*$")
AFTER_HYPHEN = _set("und oder bzw sowie als bis wie and or to et ou en u")  # "Ost- und Westeuropa"
YEAR = re.compile(r"(?<!\d)(1\d{3}|20\d\d)(?!\d)([a-z](?![^\W\d]))?")
ACCESSED = _any(r"accessed|retrieved|visited|zugriff|abgerufen|abruf|stand|consult\w+")
DASH = re.compile(r"[-–—―_]{2,}|[–—―]|-(?=\s*[,.:(/])")
IDEM = _any(r"ders\.?|derselbe|dieselben?|(?:dies|id|ead|iid)\.|idem|eadem|iidem|eidem")
IDEM_ONE = _any(r"ders\.?|derselbe")
IN = re.compile(r"[\W_](?:in|dans|en)\W+$", re.IGNORECASE)
HOSTED = re.compile(r"\bin:|[,.]\W* in\b", re.IGNORECASE)

# Identifiers

URL = re.compile(r"(?:https?|ftp) ?: ?/ ?/ ?|(?<![\w.])www\. ?(?=\w)", re.IGNORECASE)
DOI = re.compile(r"(?<![\d.])10\. ?\d{4,9} ?/ ?(?=\S)")
DOI_LINK = re.compile(r"(?:https?://)?(?:dx\.|www\.)?doi\.org/(10\.\d{4,9}/.+)", re.IGNORECASE)
ISBN = re.compile(r"(?<![\d/.-])(?:97[89][-‐– ]{0,2})?(?:\d[-‐– ]{0,2}){9}[\dXx](?!\d)")

# Short citations

IBID = _any(r"[il1]b[ií]d(?:em)?|(?-i:[Ii]b\.|[Ee]bda?|EBD\.)|ebenda|ivi")
BACKREF = _any(
    r"(?:op|loc|art|ouvr|ob)\.? ?cit(?:é|\.)?|op\. ?[a-z]{1,2}t\.|(?-i:cit\b\.?)|a\. ?a\. ?o\.?|aao"
    r"|(?<=, )(?:citat[oa]|précitée?|supra)(?=\s*[,.;]|$)"
    r"|(?:supra|above|wie|oben|s\. ?o\.|o\.),? (?:notes?|n|anm|fn|fußn(?:ote)?)\.? ?\d+"
    r"|(?<=\()(?:n|note|anm|fn)\.? ?\d+(?=\)| above)|(?:n|note)\.? ?\d+,? (?:above|supra)"
)
ARTICLE_CITED = _any(r"art\.? ?cit(?:é|\.)?")
QUOTING = re.compile(r"\((?:first |then )?(?:quoting|citing) $")
NOTE_NUMBER = re.compile(
    r"(?<!\w)(?:notes?|nota|nt|f?n|anm|anmerkung|fu(?:ß|ss)n(?:ote)?|footnote)\.?\s*(\d{1,4})(?!\d)",
    re.IGNORECASE,
)
ALIAS = re.compile(
    r"(?:here(?:in)?after|henceforth|im folgenden|künftig|fortan|ci-après|désormais"
    r"|d['’]ora in (?:poi|avanti))(?:\s+(?:cited|zitiert|zit\.|citato|cité|as|als|come))*"
    r"[\s:,]*([^\])\[(;]{2,60})",
    re.IGNORECASE,
)
STOP_WORDS = _set(
    "a al alla an and au cit d da das de dei del dell della delle dem den der des di die du e ed"
    " ein eine el en et for gli i il im in l la las le les lo los nel nell nella of on op per su"
    " sul sulla the to un una und une von y zu zum zur"
)

# Types

THESIS = _any(
    r"thesis|dissertation|diss\.?|ph\.? ?d\.?|habil\w*|thèse|tesi|tesis|mémoire de \w+"
    r"|(?:diplom|magister|master|bachelor|doktor)arbeit"
)
REPORT = _any(
    r"(?:working|discussion|research|occasional|policy) papers?|reports?|tech\. rep\.?|\w*bericht"
    r"|\w*papiere?|rapport|informe|\w*drucksache|preprint|arxiv|document de travail"
)
UNPUBLISHED = _any(r"unpublished|unveröffentlicht\w*|manus[ck]ript|mimeo|typescript|inédit")
CONFERENCE = _any(
    r"proceedings(?! of the (?:national|royal|british|american|ieee\b))|proc\.(?! natl?\b| r\b)"
    r"|conference|conf\.|symposium|workshop|congress|\w*tagung|\w*kongress\w*|colloque|convegno"
    r"|congress?o|annual meeting|paper presented"
)
NEWSPAPER = _any(
    r"\w*zeitung|\w*tage?blatt|tagesspiegel|handelsblatt|times|guardian|telegraph|herald|tribune"
    r"|daily|(?:washington|evening) post|wall street journal|le monde|figaro|corriere|gazzettino"
    r"|el país|die zeit|die welt|spiegel|faz|nzz|taz"
)
JOURNAL = _any(
    r"journal|review|quarterly|\w*zeitschrift|revue|rivista|revista|annal\w+|bulletin|bollettino"
)
DAY_AND_MONTH = re.compile(
    r"\b\d{1,2}\. ?\d{1,2}\. ?\d{4}|\b\d{1,2}\.? [^\W\d]{3,10}\.? \d{4}"
    r"|\b[A-Z][a-z]{2,8}\.? \d{1,2}, \d{4}"
)
CASE = re.compile(
    r"^(?:[A-Z][^,]{0,60} vs?\.? [A-Z]|(?:In re|Ex parte) [A-Z]"
    r"|(?:BVerfGE?|BVerwGE?|BGH(?:Z|St)?|BAGE?|EuGH|EGMR|OLG)\b)"
)
STATUTE = re.compile(
    r"\bAct,? (?:of )?\(?\d{4}\)?\s*(?:$|[,.(]|ss?\b)|\bU\.S\.C\.|\b[BR]GBl\b|^§"
    r"|^(?:Directive|Regulation|Richtlinie|Verordnung|Loi|Décret|Legge|Ley) (?:\(E|n[°o.]|\d)"
)
ARCHIVE = _any(r"\w+archiv|archivio di stato|archives nationales|national archives|record office")
