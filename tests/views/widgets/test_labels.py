from quoteapp.views.widgets.labels import ShortLabel


def test_long_names_that_differ_at_their_end_can_be_told_apart(qtbot):
    def picture(sex, keep_end):
        qtbot.addWidget(label := ShortLabel(keep_end=keep_end))
        label.setText(f"National Life Tables, Ruritania, based on data for the years 2017-2019, {sex}")
        label.resize(200, 20)
        return label.grab().toImage()

    assert picture("Males", False) == picture("Females", False)
    assert picture("Males", True) != picture("Females", True)
