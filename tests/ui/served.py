"""A `batchsim ui` of the test's own."""

import contextlib
import http.client
import json
import os
import subprocess
from urllib.parse import quote, urlsplit


class Served:
    def __init__(self, process, uploads):
        self.process = process
        self.uploads = uploads
        self.address = process.stdout.readline().strip()
        self.port = urlsplit(self.address).port
        self.token = urlsplit(self.address).query

    def ask(self, path, body=None, headers=None, query=None):
        """The status and the body of the reply."""
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, 60)) as link:
            target = f"{path}?{self.token if query is None else query}"
            link.request("GET" if body is None else "POST", target, body, headers or {})
            reply = link.getresponse()
            return reply.status, reply.read()

    def upload(self, name, text):
        reply = self.ask("/files", text.encode(), query=f"{self.token}&name={quote(name, '')}")
        return json.loads(reply[1])["name"]

    def perform(self, command, file="", **keys):
        """The job's last status, or the refusal to start it."""
        request = json.dumps({"command": command, "file": file, "keys": keys})
        started = json.loads(self.ask("/jobs", request)[1])
        return self.finish(started["job"]) if "job" in started else started

    def finish(self, job):
        while "done" not in (status := json.loads(self.ask(f"/jobs/{job}")[1])):
            pass
        return {**status, "job": job}


@contextlib.contextmanager
def serve(cli, *arguments, launcher=()):
    uploads = cli.folder / "uploads"
    uploads.mkdir()
    with subprocess.Popen(
        [*launcher, cli.program, "ui", "--no-browser", *arguments],
        cwd=cli.folder,
        env={**os.environ, "TMPDIR": str(uploads)},
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield Served(process, uploads)
        finally:
            process.terminate()
