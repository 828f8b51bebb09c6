"""The tabs under the premium. A pane is made when it is first opened, and worked out only while in view."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from quoteapp.common.language import shown, tr
from quoteapp.common.messages import message
from quoteapp.controllers.quote.workspace import QuoteController
from quoteapp.views.widgets.pages import scrolling_pane

if TYPE_CHECKING:
    from quoteapp.quoting.sources.source import Quotation


def _of_product(quotation: Quotation) -> bool:
    return quotation.product is not None


def _of_account(quotation: Quotation) -> bool:
    return quotation.offer.account is not None


def _has_limits(quotation: Quotation) -> bool:
    return quotation.offer.account is not None and quotation.offer.account.limits is not None


def _of_custom(quotation: Quotation) -> bool:
    return quotation.product is None and quotation.quote is not None


def _has_values(quotation: Quotation) -> bool:
    return (
        not _of_custom(quotation)
        or any(quotation.offer.ledger.guaranteed.cash_value)
        or bool(quotation.offer.illustrated)
    )


def _has_profit(quotation: Quotation) -> bool:
    return quotation.quote is not None and quotation.quote.result.profit_value is not None


class _Tab(NamedTuple):
    title: str
    module: str
    pane: str
    is_for: Callable[[Quotation], bool]


_USUAL_TABS = ("overview", "charts", "years", "premium", "products", "amounts")
_AGENTS_TABS = (*_USUAL_TABS, "illustration", "scales", "tax")
"""The only tabs of the agent's view. The others can show the insurer's costs and profit."""
_TABS = {
    "overview": _Tab(message("Ov&erview"), "overview", "OverviewPane", _of_product),
    "charts": _Tab(message("&Charts"), "charts", "ChartsPane", lambda one: not _of_account(one)),
    "illustration": _Tab(message("Illus&tration"), "accounts", "IllustrationPane", _of_account),
    "scales": _Tab(message("&Year by year"), "accounts", "ScalesPane", _of_account),
    "tax": _Tab(message("Ta&x limits"), "accounts", "TaxPane", _has_limits),
    "years": _Tab(
        message("&Year by year"), "offer", "YearsPane", lambda one: not _of_account(one) and _has_values(one)
    ),
    "premium": _Tab(message("&Premium"), "offer", "PremiumPane", _of_product),
    "products": _Tab(message("&All products"), "market", "ProductsPane", _of_product),
    "amounts": _Tab(
        message("&Other amounts"),
        "ranking",
        "AmountsPane",
        lambda one: _of_product(one) and not _of_account(one),
    ),
    "schedule": _Tab(message("&Schedule"), "schedule", "SchedulePane", _of_custom),
    "breakdown": _Tab(message("&Breakdown"), "breakdown", "BreakdownPane", _of_custom),
    "risk": _Tab(message("&Risk"), "risk", "RiskPane", _of_custom),
    "profit": _Tab(message("Pro&fit"), "profit", "ProfitPane", _has_profit),
    "working": _Tab(message("&Working"), "working", "WorkingTab", lambda quotation: quotation.has_working),
    "month": _Tab(message("&Working"), "accounts", "MonthPane", _of_account),
}


class Results(QTabWidget):
    """`chosen` passes on an application picked in a pane. The other signals are those of All products."""

    chosen = Signal(object)
    proposed = Signal(object)
    state_entered = Signal(str)

    def __init__(self, controller: QuoteController) -> None:
        super().__init__()
        self._controller = controller
        self._made: dict[str, Any] = {}
        self._pages = dict[str, QVBoxLayout]()
        for key, tab in _TABS.items():
            self._pages[key] = QVBoxLayout(page := QWidget())
            self._pages[key].setContentsMargins(0, 0, 0, 0)
            self.addTab(page, shown(tab.title))
        self.tabBar().setAccessibleName(tr("Results"))
        # Keys that are already waiting are taken first, so fast typing draws the pane only once.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._fill)
        self.show_view()
        self.currentChanged.connect(self._fill)
        controller.changed.connect(self._follow)
        self.pane("charts")

    def show_view(self) -> None:
        """Turn to the first tab of the view that the controller is in."""
        agent = self._controller.agent_view
        self._offer([self._in_view(key) and key in _USUAL_TABS for key in _TABS])
        self.setCurrentIndex(list(_TABS).index("overview" if agent else "charts"))
        for key in self._made.keys() - _AGENTS_TABS if agent else ():
            self._made[key].clear()

    def _in_view(self, key: str) -> bool:
        return key in _AGENTS_TABS if self._controller.agent_view else key != "overview"

    def _offer(self, wanted: list[bool]) -> None:
        with QSignalBlocker(self):
            stays = wanted[self.currentIndex()]
            for index, visible in enumerate(wanted):
                if self.isTabVisible(index) != visible:
                    self.setTabVisible(index, visible)
                    self.setTabEnabled(index, visible)
            if not stays:
                self.setCurrentIndex(wanted.index(True))

    def pane(self, key: str) -> Any:
        if key not in self._made:
            module = import_module(f"{__package__}.{_TABS[key].module}")
            self._made[key] = made = getattr(module, _TABS[key].pane)(self._controller)
            for name in ("chosen", "proposed", "state_entered"):
                if hasattr(made, name):
                    getattr(made, name).connect(getattr(self, name))
            self._pages[key].addWidget(area := scrolling_pane(made))
            area.show()
        return self._made[key]

    def open_pane(self, key: str) -> Any:
        self.setCurrentIndex(list(_TABS).index(key))
        return self.pane(key)

    def _follow(self) -> None:
        if (quotation := self._controller.quotation) is None:
            for made in self._made.values():
                made.clear()
        else:
            self._offer([self._in_view(key) and tab.is_for(quotation) for key, tab in _TABS.items()])
        self._soon.start()

    def _fill(self) -> None:
        """The other products are shown even where this one refuses."""
        if (key := list(_TABS)[self.currentIndex()]) == "products":
            self.pane(key).refresh()
        elif (quotation := self._controller.quotation) is not None:
            self.pane(key).show_quotation(quotation)
