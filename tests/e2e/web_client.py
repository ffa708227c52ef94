"""A client of jvsd's web server, written with Python's own HTTP."""

import http.client
import json
import socket

from harness import PATIENCE


class Site:
    """A daemon's web server, reached over loopback."""

    def __init__(self, daemon):
        self.daemon = daemon
        self.port = daemon.status()["web"]["port"]
        self.host = f"127.0.0.1:{self.port}"
        self.url = f"http://{self.host}/"

    @classmethod
    def start(cls, jvsd, *devices, address="127.0.0.1:0", **options):
        flags = [word for device in devices or ["generic"] for word in ("--device", device)]
        return cls(jvsd("--web", address, *flags, **options))

    def fetch(self, method, path, body=None, **headers):
        """The response, unread. A header's name has _ for -."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        headers = {"Content_Type": "application/json", "Connection": "close", **headers}
        connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
        return connection.getresponse()

    def post(self, fields, **headers):
        """The status and the answer."""
        with self.fetch("POST", "/api/request", json.dumps(fields), **headers) as response:
            return response.status, json.load(response)

    def request(self, request, **fields):
        status, answer = self.post({"request": request, **fields})
        assert status == 200 and answer["ok"], answer
        return answer

    def refusal(self, request, **fields):
        """The status and the message."""
        status, answer = self.post({"request": request, **fields})
        assert not answer["ok"], answer
        return status, answer["error"]

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), PATIENCE)

    def head(self, path="/api/request", **headers):
        headers = {"Host": self.host, "Content_Type": "application/json", **headers}
        lines = [f"{name.replace('_', '-')}: {value}" for name, value in headers.items()]
        return "\r\n".join([f"POST {path} HTTP/1.1", *lines, "", ""]).encode()

    def exchange(self, data):
        """Sends bytes as they are, and returns all that comes back before the server hangs up."""
        with self.connect() as connection, connection.makefile("rb") as answer:
            connection.sendall(data)
            return answer.read()


class Page:
    """What the server sees of an open page."""

    def __init__(self, site, **fields):
        self.site = site
        self.stream = site.fetch("POST", "/api/events", json.dumps(fields))
        assert self.stream.status == 200, self.stream.read()
        self.id = self.read()["page"]
        for _ in range(2 if fields.get("traffic") else 1):
            assert self.next(lambda line: "ok" in line)["ok"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stream.close()

    def read(self):
        return json.loads(self.stream.readline())

    def next(self, wanted):
        while not wanted(line := self.read()):
            pass
        return line

    def request(self, request, **fields):
        status, answer = self.site.post({"request": request, **fields}, Jvsd_Page=self.id)
        assert status == 200, answer
        return answer
