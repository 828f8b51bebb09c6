from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from quoteapp.engine.request import YieldCurve
from quoteapp.views.widgets.curve_dialog import CurveDialog


def test_the_next_column_is_not_used_in_place_of_one_with_a_gap(qtbot, tmp_path):
    qtbot.addWidget(parent := QWidget())
    taken = []
    dialog = CurveDialog("spot", "", taken.append, parent)
    dialog.open()
    (path := tmp_path / "curve.csv").write_text("Year,Euro,Dollar\n1,2.5,4\n2,n/a,5\n", encoding="utf-8")
    dialog.import_file(path)
    assert dialog.form.rows["column"].wrong
    dialog.confirm.click()
    assert not taken
    QTest.keyClick(dialog.form.editor("column"), Qt.Key.Key_Down)
    assert not dialog.form.rows["column"].wrong
    dialog.confirm.click()
    assert taken == [YieldCurve(spot=(0.04, 0.05))]
