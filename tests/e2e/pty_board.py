"""Ptys in place of adapters, and a board on one that shares no code with the library."""

import os
import select
import threading
import tty

from harness import Wire, frame, show, unescape


class Pty:
    """Programs open `link`, and the test has the other end as `wire`."""

    def __init__(self, link):
        near, self.far = os.openpty()
        tty.setraw(self.far)
        self.wire, self.link, self.device = Wire(near), link, os.ttyname(self.far)
        link.unlink(missing_ok=True)
        link.symlink_to(self.device)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.wire.close()
        os.close(self.far)


class PtyBoard(Pty):
    """Serves `answer(node, "20 02 02")`, which returns wire bytes, and lists what it was asked in `heard`."""

    def __init__(self, link, answer, echo=False):
        super().__init__(link)
        self.answer, self.echo, self.heard = answer, echo, []
        self.stopping = threading.Event()
        self.thread = threading.Thread(target=self._serve)
        self.thread.start()

    def __exit__(self, *_):
        self.stopping.set()
        self.thread.join()
        super().__exit__()

    def _serve(self):
        pending = b""
        while not self.stopping.is_set():
            if not select.select([self.wire.fd], [], [], 0.02)[0]:
                continue
            pending += os.read(self.wire.fd, 1)
            plain = unescape(pending)
            if len(plain) > 3 and pending == frame(plain[1], plain[3:-1]):
                self.heard.append(show(plain[3:-1]))
                echo = pending if self.echo else b""
                os.write(self.wire.fd, echo + self.answer(plain[1], self.heard[-1]))
                pending = b""


def reply(payload):
    return frame(0, bytes.fromhex(payload))


class OneBoard:
    """An `answer` for a PtyBoard: a board of one player, with its last reply kept for RETRANSMIT."""

    def __init__(self, ident=b"Maker;Board;1.0"):
        self.address, self.last = None, b""
        self.data = {"10": ident.hex() + "00", "11": "13", "12": "30", "13": "10", "14": "01 01 08 00 00",
                     "20 01 01": "00 00", "30 01 00 01": ""}

    def __call__(self, node, request):
        if request == "F0 D9":
            self.address = None
        elif request.startswith("F1") and self.address is None:
            self.address = int(request[3:], 16)
            return reply("01 01")
        elif node == self.address:
            if request != "2F":
                self.last = reply("01 01" + self.data[request] if request in self.data else "02")
            return self.last
        return b""
