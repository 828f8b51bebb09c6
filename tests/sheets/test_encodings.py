import pytest

from quoteapp.common.errors import InputError
from quoteapp.sheets.encodings import EncodingError, decode

WESTERN = [
    "José Muñoz",
    "François Lefèvre",
    "Hélène Benoît",
    "Zoë O’Neill",
    "Jürgen Weiß",
    "Søren Kjær",
    "Åsa Öberg",
    "João Gonçalves",
    "Conceição Simões",
    "Niccolò Cantù",
    "Jääskeläinen",
    "Guðrún Þórsdóttir",
    "Anaïs Lœuillet",
    "Ángel Ibáñez",
    "Éric Côté",
    "“Final” report – 2001",
    "£250,000",
    "250 000 €",
    "Nº 5",
    "Âge à l’entrée",
    "qx (‰)",
    "Bjørn Tromsø",
    "Inês",
    "Geneviève",
    "Michèle",
    "Ève",
    "Íñigo",
    "Männer",
    "Größe",
    "Età",
    "María",
    "Noël",
    "Raúl",
    "Añasco",
    "Thérèse",
    "Grégoire Lemaître",
    "Núñez",
    "Straße",
    "Mª Jesús",
    "Piñeiro",
    *(
        "Tânia Câmara",
        "Ângelo Cândido",
        "Jânio",
        "Châlons",
        "Bâle",
        "grâce",
        "Château",
        "août",
        "coût",
        "sûr",
    ),
    *(
        "Brûlé",
        "Nîmes",
        "Île-de-France",
        "Gaëlle Citroën",
        "België",
        "Brontë",
        "Giguère",
        "Lefèbvre",
        "Giosuè",
    ),
    *(
        "lineær",
        "canviï",
        "Cauã",
        "Maitê",
        "experiência",
        "Høegh",
        "Søe",
        "Schœlcher",
        "Maïa",
        "Isaías",
        "Sigurður",
        "Auður",
    ),
]
OTHERS = {
    "cp1250": "Jiří Dvořák|Paweł Wąsik|Kamiński|Petrović|Erdős|Szűcs|Mureşan|Tănase|Němec|Kučera|Černý|Łukasz"
    "|Wiśniewski|Dębski|Růžička|Kovačić|Přenosník|Đorđe|Woźniak|Jindřich"
    "|Ondřej|Kováč|Petrovič|Cieślak|Ziętal|Maćków|Maďar",
    "cp1251": "Иван Петров|Ян|Ли Ия",
    "cp1253": "Νίκος",
    "cp1254": "Yılmaz|Şahin|Erdoğan|Uğur",
    "cp1257": "Bērziņš|Kazlauskaitė Žydrūnė|Jānis|Kristīne|Līga|Artūrs|Diāna|Ābols|Miķelis|Eglė|Rūta|Arūnas",
    "cp1255": "דוד כהן",
    "cp874": "สมชาย",
    "gbk": "王伟|张明|李",
    "shift_jis": "山田太郎|鈴木",
    "big5": "陳大文",
    "euc_kr": "김민수",
    "mac_roman": "José",
    "cp850": "Müller",
}


def census(*names):
    return "Name,Age\n" + "".join(f"{name},40\n" for name in names)


@pytest.mark.parametrize("name", WESTERN)
def test_western_text_needs_no_option(name):
    assert decode(census(name).encode("cp1252")).text == census(name)


@pytest.mark.parametrize(
    ("encoding", "name"), [(page, name) for page, names in OTHERS.items() for name in names.split("|")]
)
def test_another_code_page_is_asked_about_and_then_read(encoding, name):
    data = census("Ann", name).encode(encoding)
    with pytest.raises(EncodingError, match="line 3") as asked:
        decode(data)
    assert [f"{name},40"] in asked.value.previews().values()
    assert decode(data, encoding).text == census("Ann", name)


@pytest.mark.parametrize(("stray", "read"), [(b"O\x92Neill", "O’Neill"), (b"Jos\xc3", "Jos\ufffd")])
def test_a_stray_byte_in_utf_8_changes_no_other_row(stray, read):
    decoded = decode(census("José", "Jiří").encode() + stray + b",40\n")
    assert decoded.text == census("José", "Jiří", read)
    assert decoded.notes[0].endswith("lines: 4.")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_byte_order_mark_outranks_the_option(encoding):
    assert decode(census("Иван").encode(encoding), "cp1250").text == census("Иван")


@pytest.mark.parametrize("encoding", ["klingon", "base64", "a\0b", "ascii"])
def test_an_encoding_that_is_unknown_or_does_not_fit_is_refused(encoding):
    with pytest.raises(InputError) as refusal:
        decode(census("Иван").encode("cp1251"), encoding)
    assert refusal.value.field == "encoding"
