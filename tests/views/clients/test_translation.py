"""In the pseudo-language, the Clients workspace shows no plain English but names."""

from datetime import date

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication

from quoteapp.common.language import tr, translating
from quoteapp.controllers.library import LibraryController
from quoteapp.controllers.passphrase import PassphraseController
from quoteapp.controllers.products.catalog import ProductsController
from quoteapp.controllers.work import WorkController
from quoteapp.products.catalog import Products
from quoteapp.products.editing.text import written
from quoteapp.storage.book.saved import Reminder, SavedOption
from quoteapp.storage.quotes.file import write_quote_file
from quoteapp.storage.work import Work
from quoteapp.views.clients import backups_page, workspace
from quoteapp.views.clients.erase_dialog import EraseDialog
from quoteapp.views.clients.import_dialog import ImportDialog
from quoteapp.views.clients.person_dialog import PersonDialog
from quoteapp.views.passphrase.asking import ChangeDialog, UnlockDialog
from quoteapp.views.passphrase.settings import ManageDialog, TurnOnDialog
from quoteapp.views.settings_dialog import SettingsDialog
from tests.pseudo import Pseudo
from tests.storage.book import ANA, ION, PASSPHRASE, PROFILE, RECOVERY_KEY, proposal, save_profile
from tests.storage.quotes import application, custom, named, priced, record, warned
from tests.views.visible_text import unmarked, visible_text

NAMES = ["Ana Pop", "Anna Pop", "Ion Pop", "Alex Example", "Heritage", "quoteapp", "a.quote"]


class Session:
    """The workspace, and every text that it has shown or asked."""

    def __init__(self, library, home):
        self.products, self.shared, self.seen = Products(), WorkController(Work()), set()
        self.view = workspace.ClientsWorkspace(
            LibraryController(library), ProductsController(self.products), self.shared
        )
        self.view.show()
        self.allowed = [*NAMES, str(home), str(self.shared.work.path)]
        self.allowed += [text for one in library.entries() for text in (one.info.id, one.info.name)]

    def look(self):
        self.seen |= visible_text(self.view)
        if saved := self.view.controller.shown:
            self.allowed.append(saved.number)
            if product := saved.record.product:
                self.allowed += [product.name, *(one.name for one in product.classes)]

    def look_at_each_tab(self):
        for index in range(self.view.quote.tabs.count()):
            self.view.quote.tabs.setCurrentIndex(index)
            self.look()

    def save(self, made):
        saved = self.shared.work.save_quote(made)
        self.shared.changed.emit()
        self.view.search.list.chosen.emit(saved.number)
        self.look()
        return saved

    def confirm(self, parent, *texts):
        self.seen |= set(texts)
        return True

    def unmarked(self):
        return unmarked(self.seen, self.allowed)


@pytest.fixture
def session(qtbot, library, home, monkeypatch):
    with translating(Pseudo()):
        made = Session(library, home)
        qtbot.addWidget(made.view)
        for module in (workspace, backups_page):
            monkeypatch.setattr(module, "confirmed", made.confirm)
        yield made
    while dialog := QApplication.activeModalWidget():  # It would take the next test's keys.
        dialog.hide()


def test_lists_and_saved_quotes(qtbot, session):
    view = session.view
    session.look()
    view.example.click()
    session.look_at_each_tab()
    for made in (warned(), priced(custom()), record("sample-rate-card-term")):
        session.save(made)
        session.look_at_each_tab()
    view.search.list.chosen.emit(view.search.list.rows()[0])
    session.look()
    qtbot.keyClicks(view.search.text, "zzz")
    session.look()
    assert {tr("Warnings"), tr("What moved"), tr("Nothing found")} <= session.seen
    assert not session.unmarked()


def test_a_requote_on_a_changed_or_missing_product(session, tmp_path):
    view, products = session.view, session.products
    product = replace(products.product("sample-level-term"), name="Heritage")
    own = products.save(written(product))
    saved = session.save(priced(application(own.id)))
    charges = replace(product.charges, policy_fee=72, rating_on="mortality", bands=product.charges.bands[1:])
    classes = tuple(replace(one, female="sult") for one in product.classes)
    products.save(written(replace(product, charges=charges, classes=classes, unisex=True)), own.id)
    session.look_at_each_tab()
    view.quote.requote.save.click()
    session.look()
    products.remove(own.id)
    write_quote_file(saved, tmp_path / "a.quote")
    view.open_file(tmp_path / "a.quote")
    session.look_at_each_tab()
    assert view.quote.lacking.text() and not view.quote.requote.save.isEnabled()
    (tmp_path / "a.quote").write_text("{")
    view.open_file(tmp_path / "a.quote")
    session.look()
    assert tr("The mortality") in session.seen
    assert not session.unmarked()


def test_backups_deleting_and_erasing(qtbot, session):
    view = session.view

    def press(button):
        button.click()
        session.look()
        qtbot.waitUntil(view.isEnabled)
        session.look()

    for made in (named("Ion Pop", owner="Ana Pop"), named("Anna Pop"), record(), record()):
        session.save(made)
    session.shared.work.save_comparison("Ana Pop", "{}")
    press(view.quote.buttons["delete"])
    view.search.list.chosen.emit(session.save(record()).number)
    press(view.quote.buttons["erase"])
    press(view.findChild(EraseDialog).confirm)
    assert tr("The client is erased, from the backups too.") in session.seen
    view.show_backups()
    press(view.backups.back_up)
    session.shared.work.path.write_bytes(b"damaged")
    session.shared.changed.emit()
    assert view.problem.text()
    session.look()
    press(view.backups.restore)
    assert view.problem.isHidden()
    assert not session.unmarked()


def test_the_book(session, tmp_path):
    view, work = session.view, session.shared.work
    save_profile(work, profile=replace(PROFILE, reminders=(Reminder(on=date.today(), text="Heritage"),)))
    options = (SavedOption(name="Heritage", records=(record(), warned())),)
    saved = work.save_proposal(
        proposal(title="Heritage", options=options, status="issued", policy_number="1")
    )
    session.save(priced(replace(application(), quote_date=date.today())))
    session.allowed += [saved.number, "Ion Vlad", "Mia Pop", "a.csv", "Shoe", *PROFILE.address.split()]
    session.allowed += [PROFILE.email, PROFILE.state]
    for key in view.search.list.rows():
        view.search.list.chosen.emit(key)
        session.look()
    view.search.list.chosen.emit(ANA)
    for one in (view.client.edit, view.client.household.add_child, view.new_client):
        one.click()
    view.findChildren(PersonDialog)[-1].confirm.click()
    view.show_due.click()
    view.due.period.set_value(365)
    (tmp_path / "a.csv").write_text(
        "Name,Born,Phone,Sex,Shoe\nAnna Pop,1988-07-04,1,M,9\nAna Pop,1988-07-04,2,,"
    )
    view.import_clients(tmp_path / "a.csv")
    session.look()
    session.seen |= {view.controller.erasure(one)[0] for one in (ANA, ION)}
    assert view.findChild(ImportDialog).list.count() == 2 and view.due.table.model().rowCount() == 3
    assert not session.unmarked()


def test_the_passphrase(session):
    view, controller = session.view, PassphraseController()
    turn_on = TurnOnDialog(view)
    turn_on.confirm.click()
    controller.turn_on(PASSPHRASE, RECOVERY_KEY)
    ManageDialog(view).turn_off.click()
    ChangeDialog(controller, RECOVERY_KEY, view)
    UnlockDialog(controller, view).confirm.click()
    session.allowed.append(turn_on.recovery.key.text())
    session.look()
    assert tr("Lock now") in session.seen and not session.unmarked()


def test_settings(session):
    dialog = SettingsDialog(session.view)
    dialog.form.fill({"contact": "1\n" * 7})
    dialog.confirm.click()
    assert dialog.form.rows["contact"].wrong
    assert unmarked(visible_text(dialog)) == []


def test_a_requote_translates_the_classes_of_a_sample(session):
    made = record()
    first, *others = made.product.classes
    product = replace(made.product, classes=(replace(first, female="sult"), *others[1:]))
    session.save(replace(made, product=product))
    rows = session.view.controller.requote().rows()
    classes = [one.name for one in made.product.classes]
    assert len(rows) > 2 and not [name for name in classes if name in str(rows)]
