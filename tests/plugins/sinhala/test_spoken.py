import pytest
from hypothesis import given
from hypothesis import strategies as st

from handa.common.errors import HandaWarning
from handa.plugins.registry import load_language
from handa.plugins.sinhala.spoken.numbers import cardinal
from handa.sphinx_wrapper.decoding.grammar import tag_grammar
from handa.text import G2P, SpokenText, to_digits

SINHALA = load_language()


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("0", "බින්දුව"),
        ("21, 1,500", "විසි එක, එක්දහස් පන්සියය"),
        ("12,34,567", "දොළොස් ලක්ෂ තිස් හාරදහස් පන්සිය හැට හත"),
        ("-2.75", "ඍණ දෙකයි දශම හතයි පහ"),
        ("5ක් 5 ක් 10ට 4න්", "පහක් පහක් දහයට හතරෙන්"),
        ("3වැනි 1 වන 25 දා", "තුන්වැනි පළමුවන විසි පස්වැනිදා"),
        ("1948දී", "එක්දහස් නවසිය හතලිස් අටේදී"),
        ("2030 වන විට", "දෙදහස් තිහ වන විට"),
        ("2 දෙනෙකු", "දෙදෙනෙකු"),
        ("රු. 100/=", "රුපියල් සියය"),
        ("රු.7.5ක් $3 mn", "රුපියල් හතයි ශත පනහක් ඩොලර් මිලියන තුන"),
        ("40% ක්", "සියයට හතලිහක්"),
        ("3-8", "තුනේ සිට අට දක්වා"),
        ("3-8 දක්වා", "තුනේ සිට අට දක්වා"),
        ("2½ 3/7", "දෙකහමාර හතෙන් තුන"),
        ("2009-05-18", "දෙදහස් නවයේ මැයි දහඅට"),
        ("18/05/2009", "දෙදහස් නවයේ මැයි දහඅට"),
        ("13:45", "පස්වරු එකයි හතලිස් පහ"),
        ("පෙ. ව. 6.30ට", "පෙරවරු හයයි තිහට"),
        ("6kg ක් -3°C", "කිලෝග්‍රෑම් හයක් සෙල්සියස් අංශක ඍණ තුන"),
        ("071-2000003", "බින්දුවයි හැත්තෑ එකයි දෙකයි" + " බින්දුවයි" * 5 + " තුන"),
        ("෪෨ 𑇢𑇳𑇬𑇣", "හතලිස් දෙක දෙසිය තිස් තුන"),
        ("ක්‍රි.පූ. 30", "ක්‍රිස්තු පූර්ව තිහ"),
        ("උ/පෙළ සහ අ.පො.ස (සා. පෙළ)", "උසස් පෙළ සහ අධ්‍යයන පොදු සහතික පත්‍ර (සාමාන්‍ය පෙළ)"),
        ("නොවැ: 3 සහ අ'පුර, අවු. 9", "නොවැම්බර් තුන සහ අනුරාධපුර, අවුරුදු නවය"),
        ("ඒ.ප.ව. දිගු නො. කී", "ඒ.ප.ව. දිගු නො. කී"),
        ("සියයට 7% කි, අංශක 28° ක්", "සියයට හතකි, අංශක විසි අටක්"),
        ("සෙල්සියස් අංශක 9°C", "සෙල්සියස් අංශක නවය"),
        ("රු. 75/ට, Rs.0.50, $2bn", "රුපියල් හැත්තෑ පහට, ශත පනහ, ඩොලර් බිලියන දෙක"),
        ("මීටර් 2.30 සිට 4.15 දක්වා", "මීටර් දෙකයි දශම තුනයි බින්දුවේ සිට හතරයි දශම එකයි පහ දක්වා"),
        ("සවස 2:00 සිට 4:15 දක්වා", "සවස දෙකේ සිට හතරයි පහළොව දක්වා"),
        ("1999 - 12 - 31, 7. 4. 2001", "එක්දහස් නවසිය අනූ නවයේ දෙසැම්බර් තිස් එක, දෙදහස් එකේ අප්‍රේල් හත"),
        ("හෙට (4) වැනිදා 5 වැන්නී 1 වැන්නා", "හෙට (හතරවැනිදා) පස්වැන්නී පළමුවැන්නා"),
        ("ගණන 5 වන්නේ 2 වරක්", "ගණන පහ වන්නේ දෙවරක්"),
        ("3නක් 20සේ 4රම 9 හි 50, 000ක්", "තුනක් විස්සේ හතරම නවයෙහි පනස් දහසක්"),
        ("ඇපලෝ-11 (iv) Ⅻ #1 <5", "ඇපලෝ එකොළහ (හතර) දොළහ අංක එක පහට අඩු"),
        ("අද\n(9) 8.30\nසිට", "අද\n(නවය) අටයි දශම තුනයි බින්දුව\nසිට"),
        ("𝐜𝐥𝐚𝐬𝐬 ｂｕｓ", "ක්ලාස් බස්"),
        ("BBC doctor", "බී බී සී ඩොක්ටර්"),
        ("ඔහු  දුටු දරු. (ඔව්)", "ඔහු  දුටු දරු. (ඔව්)"),
    ],
)
def test_spoken_forms(written, said):
    assert SpokenText().convert(written) == said
    assert G2P().convert(written) == G2P().convert(said)


def test_what_cannot_be_said_stays_and_is_reported():
    with pytest.warns(HandaWarning, match="☃ தமிழ் #"), SpokenText() as text:
        assert text.convert("☃ தமிழ் # 2") == "☃ தமிழ் # දෙක"


def test_a_huge_number_is_read_digit_by_digit():
    assert SINHALA.spoken_words("7" * 6000) == ["හත"] * 6000


PIECES = [*"0159.,:/-–%$ +½෩aAක\n", "රු", "ක්", "වන", "kg", "pm", "2024", "ප.ව.", "/=", "00"]
PIECES += [*"(IVx'\"<#)", "අද", "දින", "සිට", "ට", "8.30", "II", "Rs", "°", "උ/පෙළ", "www.", ".lk"]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_no_digit_is_left_and_lines_are_kept(text):
    said = SINHALA.spoken(text)
    assert not any(character.isdigit() or character.isascii() and character.isalpha() for character in said)
    assert said.count("\n") == text.count("\n")


@given(st.integers(-(10**5), 10**13) | st.integers(0, 3000), st.sampled_from(["", "ක්", "ට", "දී", ".05", "%"]))
def test_figures_come_back(number, ending):
    assert to_digits(SINHALA.spoken(f"{number}{ending}")) == f"{number}{ending}"


@pytest.mark.parametrize(
    ("heard", "tokens"),
    [
        ("හත්දාහ දෙසීය බිංදුව", [("7000", 1), ("200", 1), ("0", 1)]),
        ("එක්දාස් නමසිය අසූහතර දී", [("1984", 3), ("දී", 1)]),
        ("විසි තුන් වන දින", [("23වන", 3), ("දින", 1)]),
        ("එක දෙක", [("1", 1), ("2", 1)]),
        ("කාර් එක සිය නම", [("කාර්", 1), ("එක", 1), ("සිය", 1), ("නම", 1)]),
        ("ලක්ෂ දෙකක්", [("ලක්ෂ", 1), ("2ක්", 1)]),
    ],
)
def test_dictated_numbers(heard, tokens):
    assert SINHALA.to_digits(heard.split()) == tokens


@pytest.mark.parametrize(
    ("heard", "written"),
    [
        ("වෑන් එක හතට යනවා", "වෑන් එක 7ට යනවා"),
        ("class එක පහට, බිල් එක දාහයි", "class එක 5ට, බිල් එක 1000යි"),
        ("එක එක අය එකට එකක් ගත්තා", "එක එක අය එකට එකක් ගත්තා"),
        ("මට එක සිය පනහක්, රෑ එකට", "මට 150ක්, රෑ 1ට"),
        ("නව නීතියට අසු වන පහත් අය", "නව නීතියට අසු වන පහත් අය"),
        ("බිංදුව හත හත එක දෙක බිංදුව බිංදුව පහ හය හතට", "0771200567ට"),
        ("එකයි එකයි නවය, එකයි දෙකයි තුනයි", "119, 1යි 2යි 3යි"),
        ("දෙකහමාරට, සීයට දහය, පහේ ළමයි", "2.30ට, 10%, 5හේ ළමයි"),
    ],
)
def test_digits_in_a_sentence(heard, written):
    assert to_digits(heard) == written


@pytest.mark.parametrize(
    "written",
    [
        *("උදේ 7.15 සිට 9.45 දක්වා", "6.05ට", "රුපියල් 12.50", "1998 ජූලි 4වැනිදා", "60 දශකය", "25 හැවිරිදි"),
        *("පැය 5½ක්", "දවස් 3-4ක්", "+94712003004", "0112000345"),
    ],
)
def test_digits_undo_what_the_neighbours_did(written):
    assert to_digits(SINHALA.spoken(written)) == written


@given(st.from_regex(r"0[1-9][0-9]{8}", fullmatch=True))
def test_a_telephone_number_keeps_its_zeros(number):
    assert to_digits(SINHALA.spoken(number)) == number


@given(st.integers(0, 10**9 - 1))
def test_the_recogniser_has_the_words_of_every_number(number):
    assert set(cardinal(number).split()) <= WORDS


WORDS = set(SINHALA.number_words())


def test_pocketsphinx_accepts_numbers_by_the_grammar(tmp_path):
    from pocketsphinx import Jsgf, LogMath

    assert set(tag_grammar(SINHALA.number_grammar(), SINHALA, "numbers")[1]) <= WORDS
    (tmp_path / "g").write_text(SINHALA.number_grammar(), "utf-8")
    jsgf = Jsgf(str(tmp_path / "g"))
    grammar = jsgf.build_fsg(jsgf.get_rule("numbers.numbers"), LogMath(), 1.0)
    for said in (cardinal(987654321), "දෙසීය බිංදුව හත් දාහ", SINHALA.spoken("-24.05")):
        assert grammar.accept(said)
    assert not grammar.accept("විසි")


def test_the_command(handa):
    assert handa("normalize", "--spoken", stdin="5ක්\n\n").stdout == "පහක්\n\n"
    assert handa("normalize", "--digits", stdin="විසි පහක්, හය.\n").stdout == "25ක්, 6.\n"
    assert handa("normalize", "--spoken", "--explain", stdin="ප.ව. 2.30ට 5ක්\nඔව්\n").stdout == (
        "පස්වරු දෙකයි තිහට පහක්\tප.ව. → පස්වරු (abbreviation)"
        " | 2.30ට → දෙකයි තිහට (time after its half of the day) | 5ක් → පහක් (number)\nඔව්\n"
    )
    handa("normalize", "--digits", "--spoken", status=2)
