"""What a tab still waits for. Streamlit's page shows neither an unanswered click nor a script that loads."""

import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

# Streamlit never answers for a fragment that is gone, and a page that is left never gets its scripts.
SECONDS_TO_ANSWER = 10
SECONDS_TO_PAINT = 0.15


class Traffic:
    """Give its `listeners` to a Playwright page, and ask whether anything is `pending`."""

    def __init__(self):
        # Each awaited script, upload or kind of message, with the time at which to give it up.
        self._awaited = {}
        self.listeners = {
            "websocket": self._connected,
            "request": self._requested,
            "requestfinished": self._came,
            "requestfailed": self._came,
        }

    @property
    def pending(self):
        return time.monotonic() < max(self._awaited.values(), default=0)

    def _wait_for(self, what, seconds=SECONDS_TO_ANSWER):
        self._awaited[what] = time.monotonic() + seconds

    def _came(self, what):
        if self._awaited.pop(what, None):
            self._wait_for("paint", SECONDS_TO_PAINT)

    def _requested(self, request):
        if request.resource_type in ("script", "xhr"):
            self._wait_for(request)

    def _connected(self, socket):
        self._awaited.clear()
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, frame):
        if BackMsg.FromString(frame).HasField("rerun_script"):
            self._wait_for("start")

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        goes_on = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
        if message.HasField("new_session"):
            self._came("start")
            self._wait_for("end")
        elif message.HasField("script_finished") and not goes_on:
            self._came("end")
