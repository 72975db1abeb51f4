"""A server of the tests' own, on a free port of this machine."""

import json
from base64 import b64encode
from contextlib import contextmanager
from http.client import HTTPConnection
from threading import Thread

import uvicorn

from nomograms.server.app import make_app
from nomograms.server.start import listen


@contextmanager
def serving(limits=None, host="127.0.0.1"):
    """Run a server on loopback, and yield its port. `host` is the address that it is told."""
    listener = listen("127.0.0.1", 0)
    server = uvicorn.Server(uvicorn.Config(make_app(host, limits), log_config=None))
    thread = Thread(target=server.run, args=([listener],))
    thread.start()
    try:
        yield listener.getsockname()[1]
    finally:
        server.should_exit = True
        thread.join()
        listener.close()


def encode(order):
    files = {name: b64encode(content).decode() for name, content in order.get("files", {}).items()}
    return json.dumps(order | {"files": files}).encode()


@contextmanager
def sending(port, path, body=None, **headers):
    connection = HTTPConnection("127.0.0.1", port, timeout=120)
    try:
        method, kind = "GET" if body is None else "POST", {"Content-Type": "application/json"}
        connection.request(method, path, body, kind | headers)
        with connection.getresponse() as response:
            yield response
    finally:
        connection.close()


def ask(port, job, language="en", **order):
    """Run a job on the server, and merge its status and all its messages into one dict."""
    with sending(port, f"/{language}/work/{job}", encode(order)) as response:
        news = [json.loads(line) for line in response]
    return {"status": response.status, **{key: one[key] for one in news for key in one}}


def list_errors(heard):
    return [one["text"] for one in heard["findings"] if one["level"] == "error"]
