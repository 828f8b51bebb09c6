"""Asks where a quote from the Quote workspace is to go."""

from PySide6.QtWidgets import QWidget

from quoteapp.common.fields import Field
from quoteapp.common.language import tr
from quoteapp.views.widgets.dialog import FormDialog
from quoteapp.views.widgets.fields import ChoiceBox
from quoteapp.views.widgets.forms import Form


class AddDialog(FormDialog):
    """`choice` holds an option's index, or None for a new proposal, as it does at first for a `stranger`."""

    def __init__(self, options: dict[int, str], usual: int, stranger: bool, parent: QWidget) -> None:
        purpose = ""
        if stranger:
            purpose = tr(
                "This quote is for someone outside the open proposal's household. If you choose one of its"
                " options, they join that household."
            )
        super().__init__(tr("Add to proposal"), tr("Add"), parent, purpose)
        self.choice = ChoiceBox({**options, None: tr("A new proposal")}, None if stranger else usual)
        form = Form(100)
        form.add(Field("option", tr("Add to"), "choice"), self.choice)
        form.setMinimumWidth(360)
        self.body.addWidget(form)
