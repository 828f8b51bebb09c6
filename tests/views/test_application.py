import os
import subprocess
import sys


def test_the_style_is_fusion_whatever_the_desktop_prefers():
    code = (
        "from quoteapp.views.application import application;"
        "(app := application()).setStyleSheet(''); print(app.style().name())"
    )
    environment = os.environ | {"QT_STYLE_OVERRIDE": "windows"}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, timeout=120)
    assert done.stdout.split() == [b"fusion"]
