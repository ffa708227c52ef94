"""A running jvsctl watch."""

import json
import signal
import subprocess
import tempfile

import harness


class Watch:
    def __init__(self, port, *arguments, **options):
        self.output, self.errors = (tempfile.NamedTemporaryFile("r") for _ in range(2))
        with open(self.output.name, "w") as output, open(self.errors.name, "w") as errors:
            self.process = subprocess.Popen(
                [harness.JVSCTL, "watch", "--port", str(port), *arguments],
                **{"stdin": subprocess.PIPE, "stdout": output, "stderr": errors, "bufsize": 0, **options})
        self.partial = {self.output: "", self.errors: ""}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with self.process, self.output, self.errors:
            self.process.kill()

    def _line(self, file):
        def complete():
            self.partial[file] += file.readline()
            if self.partial[file].endswith("\n"):
                return True
            assert self.process.poll() is None, self.errors.read()

        harness.wait_until(complete, "a line from watch", harness.PATIENCE)
        line, self.partial[file] = self.partial[file], ""
        return line.rstrip("\n")

    def expect(self, text):
        """Skips to the line of output that holds this text."""
        while text not in self._line(self.output):
            pass

    def expect_warning(self, text):
        while text not in self._line(self.errors):
            pass

    def event(self, kind, **fields):
        """Skips to an event of this kind, with these fields. It needs --json."""
        while True:
            event = json.loads(self._line(self.output))
            if event["event"] == kind and fields.items() <= event.items():
                return event

    def type(self, data):
        self.process.stdin.write(data)

    def stop(self, how=signal.SIGINT):
        self.process.send_signal(how)
        return self.process.wait(harness.PATIENCE)
