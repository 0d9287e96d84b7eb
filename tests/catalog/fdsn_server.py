"""An FDSN event service on loopback that behaves as ComCat is documented to, or worse."""

import gzip
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from catalog.writers import comcat_csv, fdsn_text, quakeml

WRITERS = {"csv": comcat_csv, "text": fdsn_text, "xml": quakeml}
BOUNDS = {"latitude": "latitude", "longitude": "longitude", "magnitude": "mag"}
PARAMETERS = {"format", "starttime", "endtime"} | {m + b for m in ("min", "max") for b in BOUNDS}
PAGE = b"<!DOCTYPE html><html><body><h1>Down for maintenance</h1></body></html>"


class EventService:
    """`fault(method, query, number)` names the fault to inject into a request, or gives None."""

    def __init__(self, events, *, cap=20000, formats=WRITERS, count=True, over_cap=400, order=-1):
        self.events, self.cap, self.formats, self.count = events, cap, formats, count
        self.over_cap, self.order = over_cap, order
        self.fault = lambda method, query, number: None
        self.retry_after, self.retry_header = "0", "Retry-After"
        self.writers, self.shifts_longitudes = WRITERS, False
        # How other services differ: in status, in what they count, and at `minmagnitude`.
        self.no_data, self.bad_format = None, 400
        self.hidden_events, self.strict_magnitude = 0, False
        self.requests = []
        self.stopping = threading.Event()
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.service = self
        self.url = f"http://127.0.0.1:{self.server.server_port}/fdsnws/event/1/"
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self.stopping.set()
        self.server.shutdown()
        self.server.server_close()

    def queries(self):
        return [request for request in self.requests if request["method"] == "query"]

    def matching(self, query):
        """Every bound is inclusive, and request times lose their fractions."""
        times = self.events["time"].to_numpy(dtype="M8[us]")
        start, end = (np.datetime64(query[key][:19]) for key in ("starttime", "endtime"))
        keep = (times >= start) & (times <= end)
        for bound, column in BOUNDS.items():
            shift = 360 if self.shifts_longitudes and bound == "longitude" else 0
            values = self.events[column].to_numpy()
            for side, compare in (("min", np.greater_equal), ("max", np.less_equal)):
                if side + bound in query:
                    limit = float(query[side + bound])
                    keep &= compare(values + shift * (values < 0), limit + shift * (limit < 0))
        if self.strict_magnitude:
            keep &= self.events["mag"].to_numpy() > float(query.get("minmagnitude", "-inf"))
        return self.events[keep].iloc[:: self.order]

    def answer(self, method, query):
        if method not in ("query", "count") or (method == "count" and not self.count):
            return 404, b"Error 404: Not Found"
        if set(query) - PARAMETERS:
            return 400, b"Error 400: Bad Request\n\nUnknown parameter"
        events = self.matching(query)
        if method == "count":
            return 200, str(len(events) + self.hidden_events).encode()
        form = query.get("format", "xml")
        if form not in self.formats:
            return self.bad_format, b"Bad format value"
        if len(events) > self.cap and self.over_cap == 400:
            reason = f"{len(events)} matching events exceeds search limit of {self.cap}."
            return 400, f"Error 400: Bad Request\n\n{reason}".encode()
        if len(events) > self.cap and self.over_cap == 413:
            return 413, b""
        if events.empty and (form == "xml" or self.no_data):
            return self.no_data or 204, b""
        return 200, self.writers[form](events.head(self.cap)).encode()


def as_geonet(service):
    """It adds 360 to negative longitudes, and its text has magnitudes in tenths."""
    service.shifts_longitudes, service.strict_magnitude = True, True
    service.count, service.formats = False, ["text", "xml"]
    service.writers = WRITERS | {"text": lambda events: fdsn_text(events.round({"mag": 1}))}
    return service


def as_seiscomp(service):
    """Its CSV has no header. Neither that nor its text has types, so deleted events look real."""

    def csv(events):
        columns = ["id", "time", "latitude", "longitude", "depth", "mag"]
        return events[columns].assign(region="Sea").to_csv(header=False, index=False, sep=";")

    service.count, service.writers = False, WRITERS | {"csv": csv}
    return service


def as_ingv(service):
    """It says in a header of its own how many seconds are left until the next request."""
    service.retry_header, service.formats = "X-RateLimit-Reset", ["text", "xml"]
    return service


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def do_GET(self):
        service, url = self.server.service, urlsplit(self.path)
        method, query = url.path.removeprefix("/fdsnws/event/1/"), dict(parse_qsl(url.query))
        fault = service.fault(method, query, len(service.requests))
        service.requests.append(
            {"method": method, "at": time.monotonic(), "agent": self.headers["User-Agent"], **query}
        )
        status, body = service.answer(method, query)
        headers = {"Content-Length": len(body)}
        if fault == "silence":
            service.stopping.wait(5)
        if fault in ("silence", "hang up"):
            return
        if isinstance(fault, int):
            status, body, headers = fault, b"Try later", {service.retry_header: service.retry_after}
        elif fault == "html":
            status, body, headers = 200, PAGE, {}
        elif fault == "short of its length":
            body = body[: len(body) // 2]
        elif fault == "cut gzip":
            body, headers = gzip.compress(body)[:-30], {"Content-Encoding": "gzip"}
        elif fault == "gzip":
            body, headers = gzip.compress(body), {"Content-Encoding": "gzip"}
        elif fault and status == 200 and method == "query":
            half = body.rfind(b"\n", 0, len(body) // 2) + 1
            cuts = {"cut at a line": half, "cut in a line": half + 9, "cut at the end": -4}
            body, headers = body[: cuts.get(fault, 0)], {}
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)
