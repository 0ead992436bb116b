"""A visitor with no browser: it speaks Streamlit's own protocol, so that two cores can hold thirty."""

import json
import time
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

_PATIENCE = 120


def connection(origin: str) -> Any:
    """A context manager for the socket of one new visitor."""
    address = f"{origin.replace('http', 'ws')}/_stcore/stream"
    return connect(address, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=_PATIENCE)


class Visitor:
    """One tab on one page. `errors` collects every error that the page showed."""

    def __init__(self, socket: ClientConnection, origin: str, page: str, query: str = "") -> None:
        self._socket, self._origin, self.page, self._query = socket, origin, page, query
        self._session = self._uploader = self._holds = ""
        self._answered = 0.0
        self._serial = 0
        self._scripts: dict[str, str] = {}
        self.errors: list[str] = []
        self.components: dict[str, tuple[str, str, Any]] = {}
        self.run()

    def run(self, widget: WidgetState | None = None, fragment: str = "") -> None:
        """Rerun the page, or one fragment, and read until it has finished."""
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.query_string, state.fragment_id = self.page, self._query, fragment
        state.page_script_hash = self._scripts.get(self.page, "")
        state.widget_states.widgets.extend([widget] if widget else [])
        self._socket.send(message.SerializeToString())
        while self._until("script_finished").script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            pass

    def tell(self, kind: str, **changes: Any) -> float:
        """Send what the view would: a "move", a "release" or an "ask". Return the seconds to its answer.

        The rest of the page may take longer, and has been read too when this returns.
        """
        self._serial += 1
        widget, fragment, _ = self.components["smss_view"]
        message = {"serial": self._serial, "kind": kind, "changes": changes, "holds": self._holds}
        start = time.perf_counter()
        self.run(WidgetState(id=widget, json_value=json.dumps({"message": message})), fragment)
        assert self.scene["serial"] == self._serial
        return self._answered - start

    @property
    def scene(self) -> dict[str, Any]:
        """What the Similarity page's view was sent last."""
        return self.components["smss_view"][2]

    @property
    def awaits_table(self) -> bool:
        """Whether a browser would now ask for a table."""
        return self.scene["coming"] and self._holds != self.scene["key"]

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
        while True:
            message = ForwardMsg.FromString(self._socket.recv(_PATIENCE))
            self._session = message.new_session.initialize.session_id or self._session
            if message.HasField("page_info_changed"):
                self._query = message.page_info_changed.query_string
            self._scripts |= {
                page.url_pathname: page.page_script_hash for page in message.navigation.app_pages
            }
            element = message.delta.new_element
            self._uploader = element.file_uploader.id or self._uploader
            if (component := element.bidi_component).json:
                found = (component.id, message.delta.fragment_id, json.loads(component.json))
                self.components[component.component_name] = found
                if component.component_name == "smss_view":
                    self._answered = time.perf_counter()
                    self._holds = self.scene["key"] if "table" in self.scene else self._holds
            if element.HasField("exception") or 'class="smss-notice error"' in element.html.body:
                self.errors.append(str(element))
            if message.WhichOneof("type") == kind:
                return message
