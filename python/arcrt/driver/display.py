"""Shows a program's progress in a terminal, a notebook or a log file."""

import html
import shutil
import sys
import time
from typing import Any


class Display:
    """Shows nothing."""

    def line(self, text: str) -> None:
        """A line of the program's log."""

    def progress(self, stage: str, done: float, text: str) -> None:
        """`done` runs from 0 to 1."""

    def clear(self) -> None:
        """Makes way for other output."""

    def close(self) -> None:
        self.clear()


class PlainLines(Display):
    """For a pipe or a file: the log, and progress after each tenth or each minute."""

    def __init__(self) -> None:
        self.shown_done = 0.0
        self.shown_at = time.monotonic()

    def line(self, text: str) -> None:
        print(text, file=sys.stderr, flush=True)

    def progress(self, stage: str, done: float, text: str) -> None:
        if abs(done - self.shown_done) >= 0.1 or time.monotonic() - self.shown_at >= 60:
            self.shown_done, self.shown_at = done, time.monotonic()
            self.line(f"{stage}: {text.strip()}")


class TerminalBar(Display):
    """The log, above a bar that is drawn again in place."""

    ERASE = "\r\033[K"
    WIDTH = 20

    def line(self, text: str) -> None:
        print(self.ERASE + text, file=sys.stderr, flush=True)

    def progress(self, stage: str, done: float, text: str) -> None:
        bar = f"{stage} [{'#' * int(done * self.WIDTH):.<{self.WIDTH}}] {text}"
        room = shutil.get_terminal_size().columns - 1
        print(self.ERASE + bar[:room], end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        print(self.ERASE, end="", file=sys.stderr, flush=True)


class NotebookBar(Display):
    """A bar and the latest line, which opens to show the log. It needs no widget extension."""

    def __init__(self) -> None:
        self.log: list[str] = []
        self.latest = ""
        self.done: float | None = 0.0
        self.handle: Any = None

    def line(self, text: str) -> None:
        self.log.append(text)
        self.latest = text
        self.show()

    def progress(self, stage: str, done: float, text: str) -> None:
        self.done, self.latest = done, f"{stage}: {text.strip()}"
        self.show()

    def close(self) -> None:
        self.done = None
        if self.handle is not None:
            self.show()

    def show(self) -> None:
        from IPython.display import display

        bar = "" if self.done is None else f'<progress value="{self.done}"></progress> '
        log = html.escape("\n".join(self.log[-200:]))
        summary = f'<summary style="display:list-item">{bar}{html.escape(self.latest)}</summary>'
        forms = {
            "text/html": f"<details>{summary}<pre>{log}</pre></details>",
            "text/plain": self.latest,
        }
        if self.handle is None:
            self.handle = display(forms, raw=True, display_id=True)
        else:
            self.handle.update(forms, raw=True)


def choose_display(quiet: bool) -> Display:
    if quiet or sys.stderr is None:
        return Display()
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return NotebookBar()
    return TerminalBar() if sys.stderr.isatty() else PlainLines()
