"""Renders a script again and again in the real CQ-editor, with its default settings.

python drive_editor.py SCRIPT RENDERS [PICTURE] [--reload-cq] [--log]. The last line printed holds each render's rows
and errors, and with --log the text that it added to the log. --reload-cq ticks that preference.
"""

import json
import sys
import time

from cq_editor.__main__ import MainWindow, app
from PyQt5.QtTest import QTest

flags = [each for each in sys.argv[1:] if each.startswith("--")]
script, renders, *picture = [each for each in sys.argv[1:] if each not in flags]
window, errors, seen = MainWindow(filename=script), [], []
sys.excepthook = lambda *raised: errors.append(repr(raised[1]))  # a fault in display never reaches the traceback pane
debugger, tree = window.components["debugger"], window.components["object_tree"].CQ
debugger.sigTraceback.connect(lambda raised, _: raised and errors.append(repr(raised[1])))
debugger.preferences["Reload CQ"] = "--reload-cq" in flags
log = window.components["log"]
window.resize(1400, 900)
window.show()
QTest.qWaitForWindowExposed(window)
for _ in range(int(renders)):
    log.clear()
    start = time.process_time()
    debugger.render()
    print(f"rendered in {time.process_time() - start:.2f} s", file=sys.__stdout__)
    QTest.qWait(100)
    seen.append({"rows": [tree.child(k).text(0) for k in range(tree.childCount())], "errors": errors[:]})
    errors.clear()
    if "--log" in flags:
        seen[-1]["log"] = log.toPlainText()
if picture:
    for name in ("console", "traceback_viewer", "log"):
        window.docks[name].hide()
    QTest.qWait(300)
    window.viewer.fit()
    QTest.qWait(300)
    app.primaryScreen().grabWindow(window.winId()).save(picture[0])
print(json.dumps(seen), file=sys.__stdout__)
