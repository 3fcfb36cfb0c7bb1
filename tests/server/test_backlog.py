from filter_lsp.server.backlog import Backlog, Message


def order(*methods):
    backlog = Backlog()
    for method in methods:
        backlog.add(Message(method=f"textDocument/{method}"))
    return [backlog.take().method.partition("/")[2] for _ in methods]


def test_pulls_wait_for_the_edits_and_the_completion_behind_them():
    waiting = ("didChange", "diagnostic", "didChange", "diagnostic", "completion")
    assert order(*waiting) == ["didChange", "didChange", "completion", "diagnostic", "diagnostic"]


def test_a_pull_is_answered_before_its_document_closes():
    assert order("diagnostic", "didClose") == ["diagnostic", "didClose"]
