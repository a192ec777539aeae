"""Streams as other systems have them, by imitation."""

import errno
import io
import json
import os
import pathlib
import select
import threading

import pytest

import btbe

LINES = b'{"unit": "a", "event": "start", "time": 0}\n{"event": "tick", "time": 9}\n'


class Sink(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written, self.sizes = threading.Event(), []

    def write(self, text):
        self.sizes.append(len(text))
        self.written.set()
        return super().write(text)


class WindowsPipe(io.BufferedReader):
    def seekable(self):
        return True


@pytest.mark.parametrize("can_unblock", [True, False])
def test_a_live_pipe_is_answered_at_once_with_what_its_caller_had_buffered(chart, monkeypatch, can_unblock):
    if not can_unblock:
        monkeypatch.delattr(os, "get_blocking")
    (reading, writing), sink = os.pipe(), Sink()
    os.write(writing, b"a header\n" + LINES)
    with WindowsPipe(io.FileIO(reading)) as source:
        source.readline()
        thread = threading.Thread(target=btbe.Monitor(chart).follow, args=(source, sink))
        thread.start()
        answered = sink.written.wait(20)
        os.close(writing)
        thread.join()
    assert (answered, json.loads(sink.getvalue())["signal"]) == (True, "overdue")


def test_a_closed_pipe_on_windows_loses_no_verdict(chart, replay, path):
    class Closing(Sink):
        def write(self, text):
            if self.sizes:
                raise OSError(errno.EINVAL, "Invalid argument")
            return super().write(text)

    btbe.Monitor(chart, state=path).follow(io.BytesIO(LINES), sink := Closing())
    with pytest.raises(BrokenPipeError):
        btbe.Monitor(chart, state=path).follow(io.BytesIO(b"?\n"), sink)
    assert replay(chart, [], state=path)[0]["seq"] == 1


def test_a_line_that_was_cut_short_is_ended_without_dev_fd(chart, path, tmp_path, monkeypatch):
    (output := tmp_path / "output").write_text('{"unit": "cut sho')
    with output.open("a") as file, open(file.fileno(), "a", closefd=False) as sink:
        monkeypatch.setattr(
            pathlib.Path,
            "open",
            lambda self, mode, opened=pathlib.Path.open: opened(
                self / "no" if self.parts[1:2] == ("dev",) else self, mode
            ),
        )
        btbe.Monitor(chart, state=path).follow(io.BytesIO(LINES), sink)
        monkeypatch.undo()
    assert json.loads(output.read_text().splitlines()[1])["seq"] == 1


@pytest.mark.parametrize("known", [True, False])
def test_no_write_is_longer_than_a_pipe_takes_whole(chart, monkeypatch, known):
    monkeypatch.setattr(select, "PIPE_BUF", 512) if known else monkeypatch.delattr(select, "PIPE_BUF")
    btbe.Monitor(chart).follow(io.BytesIO(b"?\n" * 100), sink := Sink())
    assert max(sink.sizes) <= 512 < sum(sink.sizes)


@pytest.mark.parametrize("buffering", [0, -1])
def test_an_empty_pipe_that_does_not_block_has_not_ended(chart, buffering):
    (reading, writing), sink = os.pipe(), Sink()
    os.set_blocking(reading, False)
    with os.fdopen(reading, "rb", buffering) as source:
        thread = threading.Thread(target=btbe.Monitor(chart).follow, args=(source, sink))
        thread.start()
        thread.join(0.1)
        os.write(writing, LINES)
        os.close(writing)
        thread.join()
    assert json.loads(sink.getvalue())["signal"] == "overdue"
