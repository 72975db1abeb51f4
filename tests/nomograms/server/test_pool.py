"""The server goes on working without fork, and after its workers are killed."""

import multiprocessing.connection

from serving import ask, serving


def has_preview(port):
    return "preview" in ask(port, "chart", source="pipe-velocity")


def test_it_works_on_a_system_with_no_fork(monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    with serving() as port:
        assert has_preview(port)


def test_it_works_after_its_idle_workers_are_killed():
    with serving() as port:
        assert has_preview(port)
        workers = multiprocessing.active_children()
        for worker in workers:
            worker.kill()
        multiprocessing.connection.wait([worker.sentinel for worker in workers])
        # A request that arrives before the loss is noticed may fail.
        assert has_preview(port) or has_preview(port)
