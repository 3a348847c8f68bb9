import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refnet.record import Name
from refnet.resolve.names import split_names


def spelt(text):
    return [
        f"<{n.literal}>" if n.literal else f"{n.family}|{n.given or ''}" for n in split_names(text)
    ]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Roe, Ada/Poe, Ben", "Roe|Ada; Poe|Ben"),
        ("Roe, Ada, Ben Poe, and Cy Doe", "Roe|Ada; Poe|Ben; Doe|Cy"),
        ("Roe, Ada, Poe, Ben", "Roe|Ada; Poe|Ben"),
        ("McRoe, F. J., & O’Poe, P.", "McRoe|F. J.; O’Poe|P."),
        ("Roe TR, Poe M, Yu JK", "Roe|TR; Poe|M; Yu|JK"),
        ("Roe EAL, Poe MI de", "Roe|EAL; de Poe|MI"),
        ("MARL Detlef, Lucien TARN", "MARL|Detlef; TARN|Lucien"),
        ("LEE, H., LI, W., AND ROE, N. J.", "LEE|H.; LI|W.; ROE|N. J."),
        ("ROE D„ POE M„ DOE K.", "ROE|D.; POE|M.; DOE|K."),
        ("Zwerg/Kolb", "Zwerg|; Kolb|"),
        ("Roe, Poe and Doe", "Roe|; Poe|; Doe|"),
        ("Ch. Roe et J.-B. Poe", "Roe|Ch.; Poe|J.-B."),
        ("A. Roe-B. Poe", "Roe|A.; Poe|B."),
        ("A. Roe u. A. Poe", "Roe|A.; Poe|A."),
        ("Roe, E.-Jürgen", "Roe|E.-Jürgen"),
        ("Roe, R. J. Poe, D.", "Roe|R. J.; Poe|D."),
        ("Ana de la Roa y Rui del Poal", "de la Roa|Ana; del Poal|Rui"),
        ("Roe, Leopold von", "von Roe|Leopold"),
        ("Núñez Roa, Ana María", "Núñez Roa|Ana María"),
        ("Roa y Poal, José", "Roa y Poal|José"),
        ("Roa Poal, Eva Luz; Doe, Cy", "Roa Poal|Eva Luz; Doe|Cy"),
        ("Le Roe", "Le Roe|"),
        ("Ben Roe", "Roe|Ben"),
        ("Ed Roe", "Roe|Ed"),
        ("Roe, A. B., Jr., & Poe, C.", "Roe|A. B., Jr.; Poe|C."),
        ("Abe Roe, Jr. and Cy Poe III", "Roe|Abe, Jr.; Poe|Cy, III"),
        ("Prof. Dr. Ada Roe u.a. (Hrsg.)", "Roe|Ada"),
        ("Roe, A., et al., eds.", "Roe|A."),
        ("Council for Tides and Ferries", "<Council for Tides and Ferries>"),
        ("Bundesministerium für Ebbe und Flut", "<Bundesministerium für Ebbe und Flut>"),
        ("Roe, A., & Tide Study Group", "Roe|A.; <Tide Study Group>"),
        ("OECD", "<OECD>"),
        ("Service, E. R.", "Service|E. R."),
        (" , ; ", ""),
    ],
)
def test_a_list_is_split(text, names):
    assert "; ".join(spelt(text)) == names


@settings(derandomize=True)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["Roe", "van Poe", "Doe-Marl", "Öz"]),
            st.sampled_from(["A.", "J.-B.", "Ada", "Cy T."]),
        ),
        min_size=1,
        max_size=5,
    ),
    st.sampled_from(["{0}, {1}", "{1} {0}"]),
    st.sampled_from(["; ", "/", " and ", ", "]),
)
def test_printed_names_are_read_back(people, order, separator):
    text = separator.join(order.format(*person) for person in people)
    assert split_names(text) == [Name(family=family, given=first) for family, first in people]


@settings(derandomize=True, max_examples=300)
@given(st.lists(st.sampled_from([*",;/.-()& 1é", "Roe", "A", "JK", "de", "Jr", "and", "Group"])))
def test_no_name_is_empty(pieces):
    assert all(name.family or name.literal for name in split_names("".join(pieces)))
