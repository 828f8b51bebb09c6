import os
import shutil

from quoteapp.storage.drafts import Drafts
from tests.storage.other_process import SAMPLES


def test_each_window_gets_back_one_draft_the_latest_first(home):
    one, other = Drafts(), Drafts()
    one.keep("later")
    other.keep("earlier")
    os.utime(home / "drafts" / "2.json", (1, 1))
    assert Drafts().recover() is None
    one.close()
    other.close()
    windows = [Drafts() for _ in range(3)]
    assert [window.recover() for window in windows] == ["later", "earlier", None]


def test_a_recovered_draft_is_written_over_and_any_other_is_left(home):
    Drafts().keep("first")
    window = Drafts()
    window.recover()
    window.keep("Ștefan \ud800")
    window.close()
    Drafts().keep("unrelated")
    assert {window.recover(), Drafts().recover()} == {"Ștefan \ud800", "unrelated"}
    assert len(list(home.glob("drafts/*.json"))) == 2


def test_drafts_do_not_pile_up(home):
    for number in range(15):
        Drafts().keep(str(number))
    assert len(list(home.glob("drafts/*.json"))) == 10


def test_version_1_is_read_and_damaged_or_newer_drafts_are_passed_over(home):
    (folder := home / "drafts").mkdir()
    shutil.copy(SAMPLES / "draft-version-1.json", folder / "3.json")
    (folder / "1.json").write_bytes(b'{"version": 1, "te')
    (folder / "2.json").write_bytes(newer := b'{"version": 2, "text": "{}"}')
    assert Drafts().recover() == '{"name": "Ștefan"}'
    Drafts().keep("new")
    assert (folder / "2.json").read_bytes() == newer
