from quoteapp.controllers.table import Column
from quoteapp.views.widgets.wrapping_table import WrappingTable


def test_text_wraps_before_a_column_is_left_out(qtbot):
    qtbot.addWidget(table := WrappingTable("Quotes", 1, optional=[0]))
    columns = [Column("Number"), Column("Product"), Column("Premium", str)]
    table.show_rows(columns, [("ABCDE-FGHJK", "Whole life with a cash value", 1234.5)])
    table.show()
    whole, usual = table.whole_width(), table.verticalHeader().defaultSectionSize()
    for width, wraps, hides in (whole + 50, False, False), (whole - 80, True, False), (200, True, True):
        table.resize(width, 200)
        assert (table.rowHeight(0) > usual, table.isColumnHidden(0)) == (wraps, hides)
        assert table.horizontalHeader().length() <= table.viewport().width()
