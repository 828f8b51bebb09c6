"""The profit test of the selected scenario."""

from quoteapp.controllers.compare.analysis import Analysis, Job
from quoteapp.controllers.compare.profits import Profits
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.views.compare.cash_flows import CashFlows
from quoteapp.views.compare.panes.pane import Options, Pane, inside_of


class ProfitPane(Pane):
    def __init__(self, controller: CompareController) -> None:
        self.basis = basis = Options(controller, Analysis.experience_fields, 96)
        super().__init__(controller, basis)
        self.flows = CashFlows()
        inside_of(self.content).addWidget(self.flows)

    def job(self) -> Job:
        self.basis.refresh()
        return self.analysis.profits()

    def show_found(self, found: Profits) -> None:
        slot = self.controller.selected
        self.flows.show_profits(found, slot, dashed=self.controller.is_dashed(slot))
