import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox


class Answers(list):
    """The button to press in each question that comes, in turn. `asked` is the last question."""

    asked = ""

    def press(self, box):
        self.asked, words = box.text(), self.pop(0) if self else "no answer was ready"
        buttons = {one.text().replace("&", ""): one for one in box.buttons()}
        buttons.get(words, buttons["Cancel"]).click()
        assert words in buttons


@pytest.fixture
def answers(monkeypatch):
    given, wait = Answers(), QMessageBox.exec

    def answered(box):
        QTimer.singleShot(0, box, lambda: given.press(box))
        return wait(box)

    monkeypatch.setattr(QMessageBox, "exec", answered)
    yield given
    assert not given
