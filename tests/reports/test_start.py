import subprocess
import sys

SCRIPT = """
import sys
from quoteapp.views.application import application, dispose
from quoteapp.views.main_window import MainWindow
app, window = application(), MainWindow()
print(*sys.modules)
dispose(window)
"""
NEEDED = {
    "reports": {"illustrated", "income", "ledger", "typeface", "words", "year_column"},
    "storage": {"drafts", "names", "passphrase", "passphrase.keys", "settings"},
}


def test_the_window_starts_without_documents_or_the_database():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True, timeout=120)
    loaded = done.stdout.split()
    assert "quoteapp.reports.words" in loaded, done.stderr
    for package, needed in NEEDED.items():
        prefix = f"quoteapp.{package}."
        assert {one.removeprefix(prefix) for one in loaded if one.startswith(prefix)} <= needed
