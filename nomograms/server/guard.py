"""Protecting the local server from other web sites that the user's browser has open."""

import socket
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from nomoengine.findings import Finding
from nomograms.wording.sentence import word_finding

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_EVERYWHERE = ("0.0.0.0", "::", "")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
        "connect-src 'self'; img-src 'self' blob: data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


class Guard:
    """Middleware that rejects a foreign Host or Origin, and adds security headers to responses.

    `host` is the address on which the server listens.
    """

    def __init__(self, app: ASGIApp, host: str) -> None:
        self.app, self.is_everywhere = app, host in _EVERYWHERE
        self.names = {*_LOOPBACK, host.lower()} - {""}
        if self.is_everywhere:
            self.names |= {socket.gethostname().lower() + end for end in ("", ".local")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        answer = self.app
        if scope["type"] == "http" and (finding := self._find_fault(Headers(scope=scope))):
            answer = PlainTextResponse(word_finding(finding), 403)
        await answer(scope, receive, send_guarded)

    def _find_fault(self, headers: Headers) -> Finding | None:
        host = headers.get("host", "")
        if not self._is_ours(host):
            return Finding("host-foreign")
        if headers.get("origin", f"http://{host}").lower() != f"http://{host}".lower():
            return Finding("origin-foreign")
        return None

    def _is_ours(self, host: str) -> bool:
        """Whether a Host header names this server. If it listens on all interfaces, any IP does.

        Another site can point its own name here (DNS rebinding), but cannot own a bare IP address.
        """
        with suppress(ValueError):
            parts = urlsplit(f"//{host}")
            if parts.netloc == host and parts.username is None:
                name = parts.hostname or ""
                return name in self.names or (self.is_everywhere and bool(ip_address(name)))
        return False
