"""Starting the server, and opening its page in the browser."""

import errno
import gc
import socket
import webbrowser
from contextlib import suppress
from ipaddress import ip_address
from threading import Thread

import uvicorn

from nomoengine.findings import Finding, Refusal
from nomograms.server.app import make_app
from nomograms.wording.sentence import word_finding

_USUAL_PORT, _LAST_PORT = 8642, 65535
_MOST_CONNECTIONS, _SECONDS_TO_STOP = 200, 2


def run_server(host: str, port: int | None, *, opens_browser: bool) -> None:
    """Serve the pages until the user presses Ctrl+C."""
    gc.enable()
    listener = listen(host, port)
    bound, port = listener.getsockname()[:2]
    shown = "localhost" if ip_address(bound).is_unspecified else host
    address = f"http://{f'[{shown}]' if ':' in shown else shown}:{port}/"
    print(
        f"Open {address} in your browser. To stop, press Ctrl+C or close this window.", flush=True
    )
    if not ip_address(bound).is_loopback:
        print(word_finding(Finding("open-to-network")), flush=True)
    if opens_browser:
        Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    config = uvicorn.Config(
        make_app(host),
        log_level="error",
        server_header=False,
        proxy_headers=False,
        limit_concurrency=_MOST_CONNECTIONS,
        timeout_graceful_shutdown=_SECONDS_TO_STOP,
    )
    with suppress(KeyboardInterrupt):  # It is the usual way to stop, and no failure.
        uvicorn.Server(config).run([listener])


def listen(host: str, port: int | None) -> socket.socket:
    """Open the server's socket. With no `port`, take the usual one, or else any that is free."""
    if port is not None and not 0 <= port <= _LAST_PORT:
        raise Refusal("port-out-of-bounds", most=_LAST_PORT)
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None:
        with suppress(Refusal):
            return listen(host, _USUAL_PORT)
    try:
        return socket.create_server((host, port or 0), family=family)
    except (OSError, TypeError, UnicodeError) as error:
        # A host's name that cannot be looked up has no error number of the system's.
        is_bad_host = isinstance(error, socket.gaierror) or not isinstance(error, OSError)
        number = errno.EADDRNOTAVAIL if is_bad_host else getattr(error, "errno", None)
        reason = Finding("system-error", number=number)
        raise Refusal("cannot-listen", host=host, port=port or 0, reason=reason) from None
