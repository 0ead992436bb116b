"""A visitor with no browser: it speaks Streamlit's own protocol, so that two cores can hold thirty."""

import json
import time
from contextlib import suppress
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

_PATIENCE = 120
# A browser keeps the large elements of its last runs, and is then sent only their hashes.
_CACHED = 32
_FINISHED = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


def connection(origin: str) -> Any:
    """A context manager for the socket of one new visitor."""
    address = f"{origin.replace('http', 'ws')}/_stcore/stream"
    return connect(address, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=_PATIENCE)


class Visitor:
    """One tab on one page. `errors` collects every error that the page showed.

    `redrawn` has the time at which each whole page was finished, with the number of the last message in it.
    """

    def __init__(self, socket: ClientConnection, origin: str, page: str, query: str = "") -> None:
        self._socket, self._origin, self.page, self._query = socket, origin, page, query
        self._session = self._uploader = ""
        self._held: set[str] = set()
        self.redrawn: list[tuple[int, float]] = []
        self.serial = 0
        self._fragments: set[str] = set()
        self._scripts: dict[str, str] = {}
        self.errors: list[str] = []
        self.components: dict[str, tuple[str, str, Any]] = {}
        self._kept: list[WidgetState] = []
        self._cached: dict[str, ForwardMsg] = {}
        self.run()

    def run(self, widget: WidgetState | None = None) -> None:
        """Rerun the page, and read until it has finished."""
        self._send(widget)
        while self._until("script_finished").script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            pass

    def tell(self, kind: str, **changes: Any) -> None:
        """Send the view's "move", "release" or "ask", and read until the view has its answer."""
        self.serial += 1
        widget, fragment, _ = self.components["smss_view"]
        message = {"serial": self.serial, "kind": kind, "changes": changes}
        self._send(WidgetState(id=widget, json_value=json.dumps({"message": message})), fragment)
        while self.scene["serial"] < self.serial:
            self._until("delta")

    def scroll_to_why(self) -> None:
        """Say that the Why panel is on screen. An older release draws it anyway."""
        if "smss_sight" in self.components:
            widget, fragment, _ = self.components["smss_sight"]
            self._kept = [WidgetState(id=widget, json_value=json.dumps({"sight": {"seen": True}}))]
            self._send(None, fragment)
            self._until("script_finished")
            assert self.components["smss_sight"][2]["seen"]

    def listen(self, seconds: float) -> None:
        """Read whatever comes for a while."""
        end = time.monotonic() + seconds
        with suppress(TimeoutError):
            while True:
                self._read(max(0, end - time.monotonic()))

    def _send(self, widget: WidgetState | None, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.query_string, state.fragment_id = self.page, self._query, fragment
        state.page_script_hash = self._scripts.get(self.page, "")
        state.widget_states.widgets.extend([*self._kept, widget] if widget else self._kept)
        state.cached_message_hashes.extend(list(self._cached)[-_CACHED:])
        self._socket.send(message.SerializeToString())

    @property
    def scene(self) -> dict[str, Any]:
        """What the Similarity page's view was sent last."""
        return self.components["smss_view"][2]

    @property
    def awaits_table(self) -> bool:
        """Whether a browser would now ask for a table."""
        return self.scene["coming"] and not {one["id"] for one in self.scene["frame"]["grid"]} <= self._held

    def upload(self, name: str, content: bytes) -> None:
        """Drop a file on the page's drop zone."""
        message = BackMsg()
        message.file_urls_request.session_id = self._session
        message.file_urls_request.file_names.append(name)
        self._socket.send(message.SerializeToString())
        urls = self._until("file_urls_response").file_urls_response.file_urls[0]
        with requests.Session() as web:
            web.trust_env = False
            web.get(f"{self._origin}/_stcore/health")
            token = {"X-Xsrftoken": web.cookies["_streamlit_xsrf"]}
            web.put(
                self._origin + urls.upload_url, files={"file": (name, content)}, headers=token
            ).raise_for_status()
        widget = WidgetState(id=self._uploader)
        files = widget.file_uploader_state_value.uploaded_file_info
        files.add(name=name, size=len(content), file_id=urls.file_id, file_urls=urls)
        self.run(widget)

    def _until(self, kind: str) -> ForwardMsg:
        while (message := self._read(_PATIENCE)).WhichOneof("type") != kind:
            pass
        return message

    def _read(self, seconds: float) -> ForwardMsg:
        message = ForwardMsg.FromString(self._socket.recv(seconds))
        if message.HasField("ref_hash"):
            message = self._cached.pop(message.ref_hash)
        if message.metadata.cacheable:
            self._cached[message.hash] = message
        self._session = message.new_session.initialize.session_id or self._session
        if message.HasField("page_info_changed"):
            self._query = message.page_info_changed.query_string
        self._scripts |= {page.url_pathname: page.page_script_hash for page in message.navigation.app_pages}
        element = message.delta.new_element
        self._uploader = element.file_uploader.id or self._uploader
        if (component := element.bidi_component).json:
            data = json.loads(component.json)
            self.components[component.component_name] = (component.id, message.delta.fragment_id, data)
            if component.component_name == "smss_view" and (table := data.get("table")):
                self._held = {one["id"] for one in table["objects"][: table["side"]]}
        if element.HasField("exception") or 'class="smss-notice error"' in element.html.body:
            self.errors.append(str(element))
        if message.HasField("new_session"):
            self._fragments.clear()
        elif message.HasField("delta"):
            self._fragments.add(message.delta.fragment_id)
        finished = message.HasField("script_finished") and message.script_finished in _FINISHED
        # A run that goes beyond the view's own fragment redraws all that the sliders change.
        if (
            finished
            and len(self._fragments) > 1
            and "smss_view" in self.components
            and not self.scene.get("behind")
        ):
            self.redrawn.append((self.scene["serial"], time.monotonic()))
        return message
